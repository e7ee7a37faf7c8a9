using Stekloff.Distribution;
using Stekloff.Spectra;

namespace Stekloff.Methods;

/// <summary>The eigenproblem itself on the finest mesh, by shift-and-invert.</summary>
internal static class Direct
{
    public static Outcome Solve(MethodRun run)
    {
        Level fine = run.Leap();
        Spectrum spectrum = run.SolveDirectly("direct", fine);
        int[] wanted = spectrum.Selection.Wanted(spectrum.Pairs.Values);
        return new Outcome(fine.Space, Spans.Rows(spectrum.Pairs.Values, 1, wanted), () => spectrum.Pairs.Functions.Pick(wanted));
    }
}
