namespace Stekloff.Interop;

/// <summary>A native library is missing, or does not suit the others.</summary>
internal sealed class SetupException(string message) : Exception(message);

/// <summary>PETSc reported an error.</summary>
internal sealed class NativeException(string message, int petscCode) : Exception(message)
{
    /// <summary>Whether PETSc refused a value, a type or a combination, as it does with a bad option.</summary>
    public bool IsRefusal =>
        (PetscError)petscCode
            is PetscError.Unsupported
                or PetscError.WrongArgument
                or PetscError.OutOfRange
                or PetscError.CannotOpenFile
                or PetscError.WrongState
                or PetscError.Incompatible
                or PetscError.MissingFunction
                or PetscError.UnknownType
                or PetscError.MissingFactor
                or PetscError.BadInput;
}

/// <summary>The codes of petscerror.h that get a message of their own.</summary>
internal enum PetscError
{
    OutOfMemory = 55,
    Unsupported = 56,
    WrongArgument = 62,
    OutOfRange = 63,
    CannotOpenFile = 65,
    WrongState = 73,
    Incompatible = 75,
    MissingFunction = 83,
    UnknownType = 86,
    MissingFactor = 92,
    BadInput = 95,
}
