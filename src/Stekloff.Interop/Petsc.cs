using System.Runtime.InteropServices;

namespace Stekloff.Interop;

/// <summary>
/// One build of PETSc and SLEPc, real or complex, behind the shim. Both builds export the same names, so calls go
/// through each library's own function pointers.
/// </summary>
internal sealed unsafe class Petsc : IDisposable
{
    private const int WideIndexBits = 64;

    /// <summary>What stk_mismatch gives when PETSc's MPI is not the one that has started.</summary>
    private const int OtherMpi = 1;

    private readonly nint _library;

    private Petsc(bool complex, nint library)
    {
        IsComplex = complex;
        _library = library;
    }

    public bool IsComplex { get; }

    public int DoublesPerScalar => IsComplex ? 2 : 1;

    public bool HasWideIndices => ((delegate* unmanaged<int>)Function("stk_index_bits"))() == WideIndexBits;

    /// <summary>Loads a build and starts it, inside an MPI that has started. Collective over the world.</summary>
    public static Petsc Start(bool complex, string[] options)
    {
        if (complex && !IsInstalled(complex: true) && IsInstalled(complex: false))
        {
            throw new SetupException(
                "This problem is complex, but the program was built with a real PETSc only. "
                    + "Point PETSC_DIR and SLEPC_DIR at a build configured with --with-scalar-type=complex, "
                    + $"and {NativeFiles.Rebuild}."
            );
        }
        var petsc = new Petsc(complex, NativeFiles.Load(LibraryName(complex)));
        petsc.RefuseMismatch();
        Lapack.Library = petsc._library;
        petsc.Initialise(options);
        return petsc;
    }

    public static bool IsInstalled(bool complex) => NativeFiles.Exists(LibraryName(complex));

    public string[] Describe()
    {
        const int Capacity = 4096;
        byte* text = stackalloc byte[Capacity];
        Check(((delegate* unmanaged<byte*, int, int>)Function("stk_describe"))(text, Capacity));
        return Marshal.PtrToStringUTF8((nint)text)!.Split('\n');
    }

    public bool HasUsed(string option)
    {
        int used;
        fixed (byte* name = System.Text.Encoding.UTF8.GetBytes(option.TrimStart('-') + '\0'))
            Check(((delegate* unmanaged<byte*, int*, int>)Function("stk_option_used"))(name, &used));
        return used != 0;
    }

    /// <summary>The part of each vertex of a graph in CSR form. Not collective.</summary>
    public int[] Partition(int[] offsets, int[] neighbours, int parts)
    {
        int[] owners = new int[offsets.Length - 1];
        var partition = (delegate* unmanaged<int, int*, int*, int, int*, int>)Function("stk_partition");
        fixed (
            int* rows = offsets,
                columns = neighbours,
                result = owners
        )
            Check(partition(owners.Length, rows, columns, parts, result));
        return owners;
    }

    public void Destroy(nint handle) => Check(((delegate* unmanaged<nint, int>)Function("stk_destroy"))(handle));

    public void Dispose() => Check(((delegate* unmanaged<int>)Function("stk_finalize"))());

    public nint Function(string name) => NativeFiles.Export(_library, name);

    public void Check(int code)
    {
        if (code == (int)PetscError.OutOfMemory)
            throw new InsufficientMemoryException();
        if (code != 0)
            throw new NativeException(
                $"PETSc: {Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)Function("stk_last_error"))())}",
                code
            );
    }

    public static string LibraryName(bool complex) => complex ? "stekloff_complex" : "stekloff_real";

    private void RefuseMismatch()
    {
        int mismatch = ((delegate* unmanaged<int>)Function("stk_mismatch"))();
        if (mismatch == 0)
            return;
        string other = mismatch == OtherMpi ? "another MPI" : "another scalar type or index size";
        throw new SetupException(
            $"The PETSc that lib{LibraryName(IsComplex)}.so loads was built for {other}. "
                + $"Load the modules that the program was set up with, or {NativeFiles.Rebuild}."
        );
    }

    private void Initialise(string[] options)
    {
        // PETSc keeps these for the life of the process.
        var words = (nint*)NativeMemory.AllocZeroed((nuint)options.Length + 2, (nuint)sizeof(nint));
        words[0] = Marshal.StringToCoTaskMemUTF8("stekloff");
        for (int i = 0; i < options.Length; i++)
            words[i + 1] = Marshal.StringToCoTaskMemUTF8(options[i]);
        Check(((delegate* unmanaged<int, nint*, int>)Function("stk_initialize"))(options.Length + 1, words));
    }
}
