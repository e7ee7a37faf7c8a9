using Stekloff.Adaptivity;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.Methods;

/// <summary>
/// What <c>auto</c> does for dozens to thousands of eigenvalues. Their functions would not fit in memory together, so
/// it keeps only their traces. Each space's spectrum is found afresh, and its change at the next order gives the error
/// estimates. Collective throughout.
/// </summary>
internal sealed class ManyModes(MethodRun run, Steering steering)
{
    /// <summary>From about this many on, following every function costs more than finding the spectrum again.</summary>
    public const int Fewest = 32;

    /// <summary>How many of the worst modes steer a refinement. The others are much like them.</summary>
    private const int MostSteering = 24;

    /// <summary>Ritz values keep the rounding of the solves, which is below this share of their scale.</summary>
    private const double RitzPrecision = 1e-10;

    /// <summary>They serve for a tolerance this many times as large.</summary>
    private const double RitzLeeway = 30;

    /// <summary>Nothing is followed, so the spectrum need hardly be known past the last one wanted.</summary>
    private const double ShallowDepth = 0.01;

    /// <summary>For the same reason, the only neighbours are copies of the last one.</summary>
    private const int MostCopies = 4;

    /// <summary>Times the tolerance. It leaves a complex Ritz value a small share of that.</summary>
    private const double ComplexResidual = 0.01;

    /// <summary>Times the root of the tolerance, for the same.</summary>
    private const double RealResidual = 0.02;

    /// <summary>Rounding allows no less.</summary>
    private const double LeastResidual = 1e-11;

    /// <summary>Traces with a larger residual are too poor to lock.</summary>
    private const double MostResidual = 2e-4;

    private readonly Job _job = run.Job;
    private readonly double _tolerance = run.Settings.Tolerance!.Value;

    /// <summary>
    /// On a body far smaller than a wavelength, the first eigenvalue is tiny beside the rest, yet not zero.
    /// </summary>
    private bool _hasTinyValue;

    private Selection Asked => run.Selection with { Margin = 0, Depth = ShallowDepth, MostNeighbours = MostCopies };

    /// <summary>Whether the eigenvalues need the quotients of their whole functions to have enough digits.</summary>
    private bool Polishes =>
        run.Problem.Mass.HasVolumeTerms || _tolerance < RitzLeeway * RitzPrecision || _hasTinyValue;

    /// <summary>A complex Ritz value's error can be as large as its residual, and a real one's as its square.</summary>
    private double Residual =>
        Math.Clamp(
            run.Problem.IsComplex && !Polishes ? ComplexResidual * _tolerance : RealResidual * Math.Sqrt(_tolerance),
            LeastResidual,
            MostResidual
        );

    /// <summary>
    /// It cannot go on from functions, which a sweep's next point and a checkpoint of version 1 both bring.
    /// </summary>
    public static bool Suits(MethodRun run) =>
        run.Selection.Needed >= Fewest && run.Start is null && run.Journal.ResumedVersion != 1;

    public Outcome Solve()
    {
        // Step 1: a space sized for the last mode.
        Space space = Resume() ?? steering.FirstSpace();
        for (int step = run.Journal.Stages.Count; ; step++)
        {
            // Step 2: the spectrum, in slices.
            var eigensolver = Eigensolver.On(_job, run.Problem, space);
            Spectrum modes = Find(eigensolver);
            run.Journal.Record($"step {step}", space, modes.WantedValues);

            // Step 3: its change at the next order, or at the last if that does not fit, gives the error estimates.
            Space? richer = steering.Choice.Richer(space)?.Space;
            Values check = ValuesOn(richer ?? space.On(space.Mesh, Math.Max(1, space.Element.Order - 1)), modes);

            Complex[] values = modes.WantedValues;
            double margin = steering.Goal.CheckMargin(space.Element.Order);
            double[] roundOff = Array.ConvertAll(values, RoundOff);
            double[] allowed = Accuracy.Allowed(_tolerance, Accuracy.Scales(run.Problem, values), roundOff, margin);
            double[] errors = Errors(values, check, margin, roundOff);
            Outcome outcome = OutcomeOf(eigensolver, space, modes, errors);
            int[] failing = Indices.Where(errors.Length, j => !(errors[j] <= allowed[j]));

            // Any modes that fail get a finer space.
            double reached = Shortfall.Reached(run.Problem, outcome);
            steering.Progress.NoteCheck(reached);
            string? obstacle = Obstacle(space, passes: failing.Length == 0, isChecked: richer is not null);
            Space? next = obstacle is null
                ? Refine(eigensolver, space, modes, failing, j => errors[j] / allowed[j])
                : null;
            if (next is null)
            {
                run.Own(eigensolver);
                run.Own(modes);
                return steering.Conclude(
                    outcome,
                    space,
                    step,
                    obstacle ?? steering.Choice.Obstacle,
                    isChecked: richer is not null
                );
            }
            modes.Dispose();
            eigensolver.Dispose();
            steering.Progress.NoteStep(space.Unknowns, reached);
            space = next;
            Save(space);
        }
    }

    /// <summary>Why to take no further step, or null.</summary>
    private string? Obstacle(Space space, bool passes, bool isChecked)
    {
        if (passes)
            return Accuracy.RoundOff;
        return isChecked ? steering.Stall(space) : steering.Choice.Obstacle;
    }

    private Spectrum Find(Eigensolver eigensolver)
    {
        Spectrum modes = eigensolver.FindTraces(Asked, Residual, MostGroups(eigensolver.Space));
        double[] scales = Accuracy.Scales(run.Problem, modes.WantedValues);
        _hasTinyValue |=
            run.Problem.PotentialBound > 0 && _tolerance * scales.Min() < RitzLeeway * RitzPrecision * run.Problem.Unit;
        foreach (int[] batch in Polishes ? RayleighRitz.Batches(run.Problem, modes.Pairs.Values) : [])
        {
            using Eigenpairs polished = eigensolver.Extend(modes.Pairs, batch);
            for (int k = 0; k < batch.Length; k++)
                modes.Pairs.Values[batch[k]] = polished.Values[k];
        }
        return modes;
    }

    /// <param name="known">The spectrum on the same mesh at another order.</param>
    private Values ValuesOn(Space space, Spectrum known)
    {
        using var eigensolver = Eigensolver.On(_job, run.Problem, space, isWarm: true);

        // Absorbing modes are scattered, and continue slowly. Where the whole pencil was solved, that is quicker again.
        bool continues = !Polishes && !(Asked.ByAbsorption && known.Surroundings.Completeness.IsByWholePencil);
        if (continues && eigensolver.ContinueTraces(known.Pairs, Residual) is Complex[] values)
            return new Values(values.At(known.Selection.Wanted(values)), values);
        using Spectrum modes = Find(eigensolver);
        return new Values(modes.WantedValues, [.. modes.Pairs.Values, .. modes.Surroundings.Others]);
    }

    /// <summary>One more factorisation stays on all the ranks.</summary>
    private int MostGroups(Space space) =>
        (int)Math.Clamp(run.Budget.MostFactorised(space.Element.Order) / space.Unknowns - 1, 1, space.Comm.Size);

    private double RoundOff(Complex value) =>
        (Polishes ? 3 * run.Problem.Precision : RitzPrecision) * run.Problem.Scale(value)
        + run.Problem.ShapeErrorOf(value);

    /// <summary>
    /// The parts of one eigenvalue's change can cancel by chance, but not those of all its neighbours at once, whose
    /// functions are about as hard to resolve. So each counts a share of theirs.
    /// </summary>
    private double[] Errors(Complex[] values, Values check, double margin, double[] roundOff)
    {
        const double Share = 0.3;
        double[] changes = Followed.Distances(Asked, values, check.Wanted, check.All);
        double[] errors = new double[values.Length];
        for (int j = 0; j < errors.Length; j++)
        {
            int[] near = Indices.Where(values.Length, i =>
                Tracker.AreWithin(Tracker.Mixing, run.Problem, values[i], values[j])
            );
            errors[j] = margin * Math.Max(changes[j], Share * near.Max(i => changes[i])) + roundOff[j];
        }
        return Accuracy.SharedAmongCopies(values, errors);
    }

    /// <param name="excess">Each wanted eigenvalue's error over what is allowed.</param>
    private Space? Refine(Eigensolver eigensolver, Space space, Spectrum modes, int[] failing, Func<int, double> excess)
    {
        // The worst, and an even sample of the rest.
        int[] ranked = failing.At(Indices.SortedBy(failing.Length, k => -excess(failing[k])));
        int stride = 2 * ranked.Length / MostSteering + 1;
        int[] chosen = ranked.At(Indices.Where(ranked.Length, k => k < MostSteering / 2 || k % stride == 0));
        Eigenpairs pairs = eigensolver.Extend(modes.Pairs, modes.Wanted.At(chosen));
        using var sample = Followed.AsBranches(Asked with { Count = chosen.Length }, pairs);
        var indicators = Indicators.Of(_job, run.Problem, sample);
        double[] weights = Arrays.Of(chosen.Length, k => excess(chosen[k]) / indicators.Totals[k]);
        Space? next = steering.Choice.Next(space, indicators, weights, Goal.Aim / excess(ranked[0]))?.Space;
        return next?.On(Balance.Restore(next.Mesh), next.Element.Order);
    }

    private Outcome OutcomeOf(Eigensolver eigensolver, Space space, Spectrum modes, double[] errors)
    {
        Block Functions(int[] chosen) => eigensolver.Extend(modes.Pairs, chosen).Functions;
        Block AllFunctions() => Functions(Indices.UpTo(modes.Pairs.Count));
        WarmStart Start() =>
            new(Followed.Of(Asked, modes with { Pairs = run.Own(modes.Pairs with { Functions = AllFunctions() }) }));
        return new Outcome(
            space,
            modes.Pairs.Values,
            modes.Wanted,
            AllFunctions,
            modes.Surroundings.Completeness,
            Start
        )
        {
            ErrorEstimates = errors,
            SomeFunctions = Functions,
        };
    }

    private void Save(Space space)
    {
        void WriteState(BinaryWriter writer)
        {
            steering.Write(writer);
            writer.Write(space.Element.Order);
        }
        using var none = new Block(space, 0, isComplex: false);
        run.Journal.Save(WriteState, writer => writer.WriteWithCells(none));
    }

    private Space? Resume()
    {
        if (run.Journal.Resume() is not Checkpoint checkpoint)
            return null;
        steering.Read(checkpoint.State);
        return checkpoint.ReadSpace(run.Coarse.Space, checkpoint.State.ReadInt32());
    }

    private sealed record Values(Complex[] Wanted, Complex[] All);
}
