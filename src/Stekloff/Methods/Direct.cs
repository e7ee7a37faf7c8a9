using Stekloff.Distribution;
using Stekloff.Spectra;

namespace Stekloff.Methods;

/// <summary>The eigenproblem itself on the finest mesh, by shift-and-invert.</summary>
internal static class Direct
{
    public static Outcome Solve(MethodRun run)
    {
        Level fine = run.Start is null ? run.Leap() : new Level(run.Start.Pairs.Space);
        Spectrum spectrum = run.SolveDirectly("direct", fine);
        return new Outcome(
            fine.Space,
            spectrum.Pairs.Values,
            spectrum.Selection.Wanted(spectrum.Pairs.Values),
            spectrum.Pairs.Functions.Copy
        );
    }
}
