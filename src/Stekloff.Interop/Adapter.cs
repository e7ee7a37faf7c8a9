using System.Reflection;
using System.Runtime.InteropServices;

namespace Stekloff.Interop;

/// <summary>The library that stands in for Microsoft MPI, and the few process services that it also holds.</summary>
internal static unsafe partial class Adapter
{
    private const string Library = "stekloff_mpi";

    public static string MpiVersion
    {
        get
        {
            const int Capacity = 256;
            byte* text = stackalloc byte[Capacity];
            GetMpiVersion(text, Capacity);
            return Marshal.PtrToStringUTF8((nint)text)!;
        }
    }

    /// <summary>Points MPI.NET's imports at the adapter.</summary>
    public static void Install()
    {
        nint handle = NativeFiles.Load(Library);
        nint Resolve(string name, Assembly assembly, DllImportSearchPath? path) =>
            name is "msmpi.dll" or Library ? handle : 0;
        NativeLibrary.SetDllImportResolver(typeof(MPI.Communicator).Assembly, Resolve);
        NativeLibrary.SetDllImportResolver(typeof(Adapter).Assembly, Resolve);
    }

    /// <summary>The ranks that list this one among their targets. Collective, but sends only to the targets.</summary>
    public static int[] FindSenders(int comm, int tag, int[] targets)
    {
        int* senders;
        int count = FindSenders(comm, tag, targets.Length, targets, &senders);
        int[] result = count >= 0 ? new Span<int>(senders, count).ToArray() : throw new InsufficientMemoryException();
        NativeMemory.Free(senders);
        return result;
    }

    /// <summary>Collective.</summary>
    public static Machine DescribeMachine(int comm)
    {
        int cores;
        int ranks = RanksOnMachine(comm, &cores);
        return new Machine(ranks, cores);
    }

    [LibraryImport(Library, EntryPoint = "stk_default_environment", StringMarshalling = StringMarshalling.Utf8)]
    public static partial void DefaultEnvironment(string name, string value);

    [LibraryImport(Library, EntryPoint = "stk_fortran_communicator")]
    public static partial int FortranCommunicator(int comm);

    /// <summary>
    /// Makes SIGTERM and SIGUSR1 a request to stop, and ends the process if that takes over five seconds.
    /// </summary>
    /// <param name="lastWords">For standard error, in that event.</param>
    [LibraryImport(Library, EntryPoint = "stk_catch_stop_signals", StringMarshalling = StringMarshalling.Utf8)]
    public static partial void CatchStopSignals(string lastWords);

    [LibraryImport(Library, EntryPoint = "stk_stop_requested")]
    [return: MarshalAs(UnmanagedType.Bool)]
    public static partial bool StopRequested();

    [LibraryImport(Library, EntryPoint = "stk_map")]
    public static partial void* Map(nuint bytes);

    [LibraryImport(Library, EntryPoint = "stk_unmap")]
    public static partial void Unmap(void* memory, nuint bytes);

    [LibraryImport(Library, EntryPoint = "stk_advise_managed_heap")]
    public static partial void AdviseManagedHeap();

    [LibraryImport(Library, EntryPoint = "stk_reserve_heap")]
    public static partial void ReserveHeap();

    [LibraryImport(Library, EntryPoint = "stk_trim_heap")]
    public static partial void TrimHeap();

    [LibraryImport(Library, EntryPoint = "stk_find_senders")]
    private static partial int FindSenders(int comm, int tag, int count, int[] targets, int** senders);

    [LibraryImport(Library, EntryPoint = "stk_mpi_version")]
    private static partial void GetMpiVersion(byte* text, int capacity);

    [LibraryImport(Library, EntryPoint = "stk_ranks_on_machine")]
    private static partial int RanksOnMachine(int comm, int* cores);
}
