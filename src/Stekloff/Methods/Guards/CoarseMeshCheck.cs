using Stekloff.Eigen;
using Stekloff.Methods.Parts;

namespace Stekloff.Methods.Guards;

/// <summary>
/// Whether the coarse mesh showed the wanted eigenvalues, judged by what they became. Collective throughout.
/// </summary>
internal static class CoarseMeshCheck
{
    /// <summary>A step that grows is only rounding while it is below this share of its eigenvalue.</summary>
    private const double LeastStep = 1e-4;

    /// <summary>An eigenvalue that moves by this share of its size was not resolved.</summary>
    private const double MostTravel = 0.25;

    /// <summary>
    /// A second search reaches past a neighbour's likely travel by the wanted ones' own, and a tenth more.
    /// </summary>
    private const double ExtraTravel = 1.1;

    /// <summary>Deeper than this, relatively, nearly every mode of the mesh absorbs enough to be found.</summary>
    private const double MostDepth = 0.7;

    /// <summary>
    /// What is known of the list's completeness now. Doubts the run if the coarse mesh was too coarse.
    /// </summary>
    public static Completeness Judge(MethodRun run, CorrectionSequence sequence)
    {
        Branch[] wanted = Array.ConvertAll(sequence.Branches.Wanted, j => sequence.Branches.All[j]);
        Complex[] before = Array.ConvertAll(wanted, branch => branch.History[0]);
        Complex[] after = Array.ConvertAll(wanted, branch => branch.Value);
        int place = Array.FindIndex(wanted, branch => IsUnresolved(run.Problem, branch));
        if (place < 0)
            place = FirstOvertaken(run, sequence.Coarse, before, after);
        if (place < 0 && sequence.KeptTrack)
            return sequence.Coarse.Surroundings.Completeness;

        string Lambda(Complex value) => Text.Number(run.Problem.Sign * value, Text.FewDigits);
        string symptom =
            place < 0
                ? "the eigenfunctions changed too much between levels to be followed"
                : $"number {run.Selection.Skip + place + 1} moved from {Lambda(before[place])} "
                    + $"to {Lambda(after[place])}";
        run.Job.Doubt(
            $"The coarse mesh is too coarse for the eigenvalues asked for: {symptom}. "
                + "Raise mesh.cells or mesh.refinements, or ask for fewer."
        );
        return Completeness.Unknown("the coarse mesh is too coarse to show their order");
    }

    /// <summary>
    /// The place of the first of some coarse eigenvalues that another may have passed, given what they became, or −1.
    /// If they moved further than the coarse spectrum was established, it is established further.
    /// </summary>
    public static int FirstOvertaken(MethodRun run, Followed coarse, Complex[] before, Complex[] after)
    {
        Selection selection = run.Selection;
        int First(Surroundings around) =>
            Tracker.FirstOvertaken(selection, around, before, after, Tracker.LikelyTravel);
        int place = First(coarse.Surroundings);
        bool isOnlyTheFrontier =
            place >= 0 && First(coarse.Surroundings with { Frontier = double.PositiveInfinity }) < 0;
        if (!isOnlyTheFrontier || !selection.ByAbsorption)
            return place;

        double depth =
            (Tracker.LikelyTravel + ExtraTravel) * Tracker.Travel(selection, before, after, coarse.WantedValues[^1]);
        using Spectrum deeper = Eigensolver.Solve(
            run.Job,
            run.Coarse.Space,
            selection with
            {
                Depth = Math.Min(depth, MostDepth),
            }
        );
        return First(deeper.Surroundings);
    }

    private static bool IsUnresolved(Pencil pencil, Branch branch)
    {
        double scale = pencil.Scale(branch.Value);
        bool diverges =
            branch.StepBefore is Complex before
            && branch.Step.Magnitude > Math.Max(before.Magnitude, LeastStep * scale);
        return diverges || branch.Travel > MostTravel * scale;
    }
}
