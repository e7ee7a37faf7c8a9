using Stekloff.Methods.Parts;

namespace Stekloff.Methods;

internal static class MethodTable
{
    public static Dictionary<string, Func<MethodRun, Outcome>> ByName { get; } =
        new()
        {
            ["auto"] = Auto.Solve,
            ["adaptive"] = Adaptive.Solve,
            ["direct"] = Direct.Solve,
            ["two-grid"] = run => TwoGrid.Solve(run, definite: false),
            ["two-grid-definite"] = run => TwoGrid.Solve(run, definite: true),
            ["local"] = LocalParallel.Solve,
            ["multigrid-correction"] = Correction.Multigrid,
            ["multilevel-correction"] = Correction.Multilevel,
            ["two-scale"] = TwoScale.Solve,
        };
}
