using System.Runtime.InteropServices;

namespace Stekloff.Interop;

/// <summary>
/// One build of PETSc and SLEPc, real or complex, behind the shim. Both builds export the same names, so calls go
/// through each library's own function pointers.
/// </summary>
internal sealed unsafe class Petsc : IDisposable
{
    private readonly nint _library;

    public Petsc(bool complex, string[] options)
    {
        IsComplex = complex;
        if (complex && !IsInstalled(complex: true) && IsInstalled(complex: false))
        {
            throw new SetupException(
                "This problem is complex, but the program was built with a real PETSc only. "
                    + "Point PETSC_DIR and SLEPC_DIR "
                    + $"at a build configured with --with-scalar-type=complex, and {NativeFiles.Rebuild}."
            );
        }
        _library = NativeFiles.Load(LibraryName(complex));
        if (((delegate* unmanaged<int>)Function("stk_mismatch"))() is > 0 and int mismatch)
        {
            string other = mismatch == 1 ? "another MPI" : "another scalar type or index size";
            throw new SetupException(
                $"The PETSc that lib{LibraryName(complex)}.so loads was built for {other}. "
                    + $"Load the modules that the program was set up with, or {NativeFiles.Rebuild}."
            );
        }

        Lapack.Library = _library;

        // PETSc keeps these for the life of the process.
        var words = (nint*)NativeMemory.AllocZeroed((nuint)options.Length + 2, (nuint)sizeof(nint));
        words[0] = Marshal.StringToCoTaskMemUTF8("stekloff");
        for (int i = 0; i < options.Length; i++)
            words[i + 1] = Marshal.StringToCoTaskMemUTF8(options[i]);
        Check(((delegate* unmanaged<int, nint*, int>)Function("stk_initialize"))(options.Length + 1, words));
    }

    public bool IsComplex { get; }

    public int DoublesPerScalar => IsComplex ? 2 : 1;

    public bool HasWideIndices => ((delegate* unmanaged<int>)Function("stk_index_bits"))() == 64;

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
        fixed (
            int* rows = offsets,
                columns = neighbours,
                result = owners
        )
            Check(
                ((delegate* unmanaged<int, int*, int*, int, int*, int>)Function("stk_partition"))(
                    owners.Length,
                    rows,
                    columns,
                    parts,
                    result
                )
            );
        return owners;
    }

    public void Destroy(nint handle) => Check(((delegate* unmanaged<nint, int>)Function("stk_destroy"))(handle));

    public void Dispose() => Check(((delegate* unmanaged<int>)Function("stk_finalize"))());

    public nint Function(string name) => NativeLibrary.GetExport(_library, name);

    public void Check(int code)
    {
        const int OutOfMemory = 55;
        if (code == OutOfMemory)
            throw new InsufficientMemoryException();
        if (code != 0)
            throw new NativeException(
                $"PETSc: {Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)Function("stk_last_error"))())}",
                code
            );
    }

    public static string LibraryName(bool complex) => complex ? "stekloff_complex" : "stekloff_real";
}
