namespace Stekloff;

/// <summary>A case, mesh or folder that cannot be used. Every rank throws it, with a message that names the way out.</summary>
public sealed class InputException(string message) : Exception(message);

/// <summary>A solver failed, so there are no eigenvalues to report. Every rank of the failed solve throws it.</summary>
public sealed class UntrustedException(string message) : Exception(message);

/// <summary>A signal asked the run to stop, and every rank has done so.</summary>
internal sealed class StoppedException() : Exception(Explanation)
{
    public const string Explanation = "stopped by a signal. Run the same command with --resume to go on from the last checkpoint.";
}
