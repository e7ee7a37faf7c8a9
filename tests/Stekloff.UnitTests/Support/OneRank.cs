using Stekloff.Interop;
using Stekloff.Runtime;

namespace Stekloff.UnitTests.Support;

/// <summary>
/// The test process as a job of one rank, with the real MPI and PETSc. They can be started only once.
/// </summary>
internal static class OneRank
{
    public static StekloffSession Session { get; } = new();

    public static Comm World => Session.Runtime.World;

    public static Job NewJob(bool isComplex = false)
    {
        var job = new Job(World);
        job.Start(Session.Runtime, isComplex);
        return job;
    }
}
