using Stekloff.Eigen;
using Stekloff.Methods.Parts;

namespace Stekloff.Methods.Guards;

/// <summary>
/// Cheap correction steps on the first levels, which show which neighbours matter and whether the two-grid quotients
/// can be relied on.
/// </summary>
/// <param name="Start">For the scheme's remaining steps.</param>
/// <param name="Replacement">
/// The multigrid correction scheme at the finest level, where the quotients would mislead.
/// </param>
internal sealed record TwoGridTrial(TwoGridStart Start, CorrectionSequence? Replacement, Completeness Completeness)
{
    /// <summary>
    /// A quotient that keeps this share of the coarse error is poor, unless its relative error is below the next.
    /// </summary>
    private const double MostLeft = 0.05;
    private const double HarmlessError = 1e-3;

    /// <summary>
    /// An error in the solves reaches a quotient in proportion to the geometric mean of its own and the coarse relative
    /// error. Above this, the usual tolerance would show in its digits, and the next one serves.
    /// </summary>
    private const double MostSensitivity = 3e-5;
    private const double TightTolerance = 1e-9;

    /// <summary>
    /// A quotient's error grows with the gap between the meshes: by 4/3 or less if smooth, and twice at a slit.
    /// </summary>
    private const double ErrorGrowth = 2.5;

    /// <summary>
    /// The steps still to come add up to this share of the last, if each is a quarter of the one before.
    /// </summary>
    private const double StepsAhead = 1.0 / 3;

    /// <summary>The trial leaves out this many of the finest levels, which hold nearly all of the work.</summary>
    private const int DearLevels = 2;

    /// <summary>Collective.</summary>
    public static TwoGridTrial Run(MethodRun run, TwoGridStart plain)
    {
        var trial = CorrectionSequence.Start(run, plain.Coarse, plain.Sources, run.Problem.Definite!);
        trial.Step();
        var onFirstLevel = new Complex[plain.Pairs.Count];
        trial.Branches.All.ForEach(branch => onFirstLevel[branch.Origin] = branch.Value);
        while (trial.Branches.HasNeighbours && trial.Depth < run.Levels.Refinements - DearLevels)
            trial.Step();

        // The scheme's own quotients on the first level, beside the corrected values there.
        int[] followed = [.. trial.Branches.All.Select(branch => branch.Origin)];
        TwoGridStart start = plain with
        {
            Pairs = run.Own(plain.Pairs.Pick(followed)),
            Selection = trial.Branches.Selection,
        };
        Complex[] corrected = onFirstLevel.At(followed);
        Complex[] quotients = QuotientsOnFirstLevel(run, start, corrected);
        double[] Errors(Complex[] values) =>
            Arrays.Of(values.Length, j => (values[j] - corrected[j]).Magnitude / run.Problem.Scale(corrected[j]));
        double[] errors = Errors(quotients);
        double[] coarseErrors = Errors(start.Pairs.Values);
        if (Indices.Any(errors.Length, j => Math.Sqrt(errors[j] * coarseErrors[j]) > MostSensitivity))
            start = start with { Tolerance = TightTolerance };

        // A neighbour's poor quotient matters too, if it lands among the wanted.
        bool IsPoor(int j) => errors[j] > MostLeft * coarseErrors[j] && errors[j] > HarmlessError;
        int FirstPoor(Complex[] values) => Array.FindIndex(start.Selection.Wanted(values), IsPoor);
        int poor = Math.Max(FirstPoor(corrected), FirstPoor(quotients));
        if (poor >= 0)
            return Replace(run, start, trial, poor, "is unreliable");
        int tie = FirstTie(run, trial, quotients, corrected);
        if (tie >= 0)
            return Replace(run, start, trial, tie, "is too rough to tell its place in the order");
        return new TwoGridTrial(start, Replacement: null, CoarseMeshCheck.Judge(run, trial));
    }

    private static TwoGridTrial Replace(
        MethodRun run,
        TwoGridStart start,
        CorrectionSequence trial,
        int place,
        string fault
    )
    {
        run.Job.Warn(
            $"From this coarse mesh, the two-grid quotient for eigenvalue {run.Selection.Skip + place + 1} {fault}, "
                + "so multigrid-correction took its place. "
                + "Raise mesh.cells or mesh.refinements to use the scheme itself."
        );
        trial.StepToFinest(usesCheckpoints: false);
        return new TwoGridTrial(start, trial, CoarseMeshCheck.Judge(run, trial));
    }

    /// <summary>Matched one to one with the corrected values.</summary>
    private static Complex[] QuotientsOnFirstLevel(MethodRun run, TwoGridStart start, Complex[] corrected)
    {
        FineSolution first = TwoGrid.SolveSources(run, start, run.Levels[1]);
        first.Functions.Dispose();
        Complex[] quotients = RayleighRitz.Quotients(run.Problem, start.Pairs.Values, first.A, first.B).Values;
        return quotients.At(
            Assignment.Cheapest(corrected.Length, quotients.Length, (i, j) => (corrected[i] - quotients[j]).Magnitude)
        );
    }

    /// <summary>
    /// The place of the first eigenvalue whose quotient could swap with another's, or −1. The values are compared on
    /// the trial's last level, and also where they are heading if that is not the finest.
    /// </summary>
    private static int FirstTie(MethodRun run, CorrectionSequence trial, Complex[] quotients, Complex[] corrected)
    {
        double[] errors = Arrays.Of(quotients.Length, j => ErrorGrowth * (quotients[j] - corrected[j]).Magnitude);
        int FirstTieAt(double ahead)
        {
            Complex[] values = [.. trial.Branches.All.Select(branch => branch.Value + ahead * branch.Step)];
            return Tracker.FirstTie(trial.Branches.Selection, values, errors, errors);
        }
        return trial.Depth == run.Levels.Refinements ? FirstTieAt(0) : Math.Max(FirstTieAt(0), FirstTieAt(StepsAhead));
    }
}
