namespace Stekloff.Runtime;

/// <summary>Ends a stretch of timed work when it is disposed.</summary>
internal sealed class Phase(Action end) : IDisposable
{
    public void Dispose() => end();
}

/// <summary>The seconds that a phase took on the quickest rank, on average, and on the slowest.</summary>
internal sealed record PhaseTime(double Min, double Mean, double Max);
