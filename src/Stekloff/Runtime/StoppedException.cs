namespace Stekloff.Runtime;

/// <summary>A signal asked the run to stop, and every rank has done so.</summary>
internal sealed class StoppedException() : Exception(Explanation)
{
    public const string Explanation =
        "stopped by a signal. Run the same command with --resume to go on from the last checkpoint.";
}
