using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.Methods;

/// <summary>
/// Schemes 1 and 2 of Bi, Zhang and Yang, "Two-grid discretizations and a local finite element scheme for a
/// non-selfadjoint Stekloff eigenvalue problem". The pencil is symmetric, so each dual function is a conjugate and
/// needs no solve of its own. Collective throughout.
/// </summary>
internal sealed class TwoGrid
{
    private readonly MethodRun _run;
    private readonly SourceProblems _sources;
    private readonly CorrectionSequence _trial;

    public TwoGrid(MethodRun run, bool definite)
    {
        _run = run;

        // Step 1: the eigenproblem on the coarse mesh.
        Spectrum spectrum = run.SolveDirectly("coarse", run.Coarse);
        Source = definite ? run.Problem.Definite : SourceProblems.RegularOperator(run.Job, spectrum, run.Coarse.Space);
        _sources = run.Own(new SourceProblems(run.Job, run.Problem, run.Coarse));

        // A cheap trial on the first levels shows which neighbours matter, and whether the scheme can be relied on.
        CorrectionSequence trial = _trial = run.Own(
            new CorrectionSequence(run, spectrum, Correction.WithForm(_sources, run.Problem.Definite))
        );
        trial.Step();
        Complex[] onFirstLevel = new Complex[spectrum.Pairs.Count];
        trial.Branches.All.ForEach(branch => onFirstLevel[branch.Origin] = branch.Value);
        while (trial.Branches.HasNeighbours && trial.Depth < run.Refinements - 2)
            trial.Step();
        int[] followed = [.. trial.Branches.All.Select(branch => branch.Origin)];
        Start = run.Own(spectrum.Pairs.Pick(followed));

        Complex[] corrected = onFirstLevel.At(followed);
        Complex[] quotients = QuotientsOnFirstLevel(corrected);
        double[] Distances(Complex[] values) =>
            Arrays.Of(values.Length, j => (values[j] - corrected[j]).Magnitude / run.Problem.Scale(corrected[j]));
        double[] errors = Distances(quotients);
        double[] travels = Distances(Start.Values);

        // An error in the solves reaches the quotient in proportion to the geometric mean of these two.
        if (errors.Zip(travels).Any(pair => Math.Sqrt(pair.First * pair.Second) > 3e-5))
            Tolerance = 1e-9;

        // A neighbour's poor quotient matters too, if it lands among the wanted.
        int FirstPoor(Complex[] values) =>
            Array.FindIndex(trial.Branches.Selection.Wanted(values), j =>
                errors[j] > 0.05 * travels[j] && errors[j] > 1e-3
            );
        int place = Math.Max(FirstPoor(corrected), FirstPoor(quotients));
        int tie = FirstTie(trial.Branches.Selection, quotients, corrected);
        if (place >= 0 || tie >= 0)
        {
            string fault = place >= 0 ? "is unreliable" : "is too rough to tell its place in the order";
            run.Job.Warn(
                "From this coarse mesh, the two-grid quotient for eigenvalue "
                    + $"{run.Selection.Skip + (place >= 0 ? place : tie) + 1} {fault}, "
                    + "so multigrid-correction took its place. "
                    + "Raise mesh.cells or mesh.refinements to use the scheme itself."
            );
            Replacement = Correction.Finish(run, trial, _sources);
            Start = run.Own(new Eigenpairs(trial.Branches.Values, trial.Functions()));
        }
        else
        {
            trial.CheckCoarseMesh();
        }
    }

    /// <summary>The form of the fine source problems.</summary>
    public Form Source { get; }

    /// <summary>
    /// For the source problems. The quotient is not stationary in their solutions, so it is tighter than elsewhere.
    /// </summary>
    public double Tolerance { get; } = 2e-5;

    /// <summary>The pairs that drive the source problems: the coarse ones, or else the replacement's.</summary>
    public Eigenpairs Start { get; }

    /// <summary>The result of a sturdier method, where this scheme would mislead.</summary>
    public Outcome? Replacement { get; }

    public static Outcome Solve(MethodRun run, bool definite)
    {
        var scheme = new TwoGrid(run, definite);
        if (scheme.Replacement is not null)
            return scheme.Replacement;
        FineSolution fine = scheme.SolveOn(run.LevelAt(run.Refinements));
        return scheme.Conclude("fine", fine, fine.A, fine.B);
    }

    /// <summary>Step 2: the source problems on a finer mesh.</summary>
    public FineSolution SolveOn(Level level)
    {
        _sources.Solver.Iterations = 0;
        Block functions = Replacement is not null
            ? Start.Functions
            : _run.Own(_sources.Correct(level, Source, Start, Tolerance));
        using Phase phase = _run.Job.Begin("project", level.Space.Unknowns);
        if (Replacement is null)
        {
            using Block below = level.Parent!.Prolong(Start.Functions);
            level.FromParent.AddProlonged(below, functions);
        }
        return new FineSolution(
            level,
            functions,
            _run.Problem.Operator.Project(functions),
            _run.Problem.Mass.Project(functions),
            _sources.Solver.Iterations
        );
    }

    /// <summary>Step 3 from the projected forms, recorded as a stage.</summary>
    public Outcome Conclude(string stage, FineSolution fine, Dense a, Dense b, int? iterations = null)
    {
        (Complex[] values, Dense vectors) = Quotients(a, b);
        int[] wanted = _trial.Branches.Selection.Wanted(values);
        var outcome = new Outcome(fine.Level.Space, values, wanted, () => fine.Functions.Times(vectors))
        {
            Sketches = () => Start.Functions.Times(vectors),
        };
        _run.Record(stage, fine.Level.Space, outcome.Values, iterations ?? fine.Iterations);
        return outcome;
    }

    /// <summary>
    /// The place of the first eigenvalue whose quotient could swap with another's, or −1. The values are compared on
    /// the trial's last level, and could still move as far as they have just done if that is not the finest.
    /// </summary>
    private int FirstTie(Selection selection, Complex[] quotients, Complex[] corrected)
    {
        // A quotient's error grows with the gap between the meshes: by 4/3 or less if smooth, and twice at a slit.
        const double Growth = 2.5;
        double[] errors = Arrays.Of(quotients.Length, j => Growth * (quotients[j] - corrected[j]).Magnitude);
        List<Branch> branches = _trial.Branches.All;
        int FirstTieAt(double ahead)
        {
            Complex[] values = [.. branches.Select(branch => branch.Value + ahead * branch.Step)];
            return Tracker.FirstTie(selection, values, errors, errors);
        }
        return _trial.Depth == _run.Refinements ? FirstTieAt(0) : Math.Max(FirstTieAt(0), FirstTieAt(1.0 / 3));
    }

    private (Complex[] Values, Dense Vectors) Quotients(Dense a, Dense b) =>
        RayleighRitz.Quotients(_run.Problem, Start.Values, a, b);

    /// <summary>This scheme's quotients, matched one to one with the corrected values.</summary>
    private Complex[] QuotientsOnFirstLevel(Complex[] corrected)
    {
        FineSolution first = SolveOn(_run.LevelAt(1));
        first.Functions.Dispose();
        Complex[] quotients = Quotients(first.A, first.B).Values;
        return quotients.At(
            Assignment.Cheapest(corrected.Length, quotients.Length, (i, j) => (corrected[i] - quotients[j]).Magnitude)
        );
    }
}

/// <summary>The functions of step 2, with A and B projected on them.</summary>
internal sealed record FineSolution(Level Level, Block Functions, Dense A, Dense B, int Iterations);
