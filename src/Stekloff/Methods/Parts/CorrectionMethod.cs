namespace Stekloff.Methods.Parts;

/// <summary>A scheme that is a <see cref="CorrectionSequence"/> from the coarse level to the finest.</summary>
internal abstract class CorrectionMethod : Method
{
    /// <summary>The scheme as printed. The program runs <c>GuardedCorrection</c>, which adds a check.</summary>
    public sealed override Outcome Solve(MethodRun run) => Correct(run).ToOutcome();

    /// <summary>Gives the sequence at the finest level. Collective.</summary>
    public abstract CorrectionSequence Correct(MethodRun run);
}
