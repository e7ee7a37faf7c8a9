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
internal sealed class ManyModes(MethodRun run)
{
    /// <summary>From about this many on, following every function costs more than finding the spectrum again.</summary>
    public const int Fewest = 32;

    /// <summary>How many of the worst modes steer a refinement. The others are much like them.</summary>
    private const int Steering = 24;

    /// <summary>Ritz values keep the rounding of the solves, which is below this share of their scale.</summary>
    private const double RitzPrecision = 1e-10;

    /// <summary>They serve for a tolerance this many times as large.</summary>
    private const double RitzLeeway = 30;

    private readonly Job _job = run.Job;
    private readonly double _tolerance = run.Settings.Tolerance!.Value;
    private readonly SpaceChoice _choice = new(run, hasManyModes: true);
    private readonly Progress _progress = new();

    /// <summary>
    /// On a body far smaller than a wavelength, the first eigenvalue is tiny beside the rest, yet not zero.
    /// </summary>
    private bool _hasTinyValue;

    /// <summary>Nothing is followed, so no neighbour is needed.</summary>
    private Selection Asked => run.Selection with { Margin = 0, Depth = 0.01, MostNeighbours = 4 };

    /// <summary>Whether the eigenvalues need the quotients of their whole functions to have enough digits.</summary>
    private bool Polishes =>
        run.Problem.Mass.HasVolumeTerms || _tolerance < RitzLeeway * RitzPrecision || _hasTinyValue;

    /// <summary>A complex Ritz value's error can be as large as its residual, and a real one's as its square.</summary>
    private double Residual =>
        Math.Clamp(run.Problem.IsComplex && !Polishes ? 0.01 * _tolerance : 0.02 * Math.Sqrt(_tolerance), 1e-11, 2e-4);

    /// <summary>
    /// A sweep hands over functions, and so does a checkpoint of version 1, which begins with their factors.
    /// </summary>
    public static bool Suits(MethodRun run) =>
        run.Selection.Needed >= Fewest && run.Start is null && run.Resumed?.Version is null or > 1;

    public static Outcome Solve(MethodRun run) => new ManyModes(run).Solve();

    private Outcome Solve()
    {
        Space space = Resume() ?? _choice.First();
        for (int step = run.Stages.Count; ; step++)
        {
            // Step 1: the spectrum, and what it becomes at the next order, or at the last if that does not fit.
            var eigensolver = Eigensolver.On(_job, run.Problem, space);
            Spectrum modes = Find(eigensolver);
            run.Record($"step {step}", space, modes.WantedValues);
            Space? richer = _choice.Richer(space);
            Values check = ValuesOn(richer ?? space.On(space.Mesh, Math.Max(1, space.Element.Order - 1)), modes);

            // Step 2: the error estimates.
            Complex[] values = modes.WantedValues;
            double margin = _choice.CheckMargin(space.Element.Order);
            double[] roundOff = Array.ConvertAll(values, RoundOff);
            double[] allowed = Accuracy.Allowed(_tolerance, Accuracy.Scales(run.Problem, values), roundOff, margin);
            double[] errors = Errors(values, check, margin, roundOff);
            Outcome outcome = OutcomeOf(eigensolver, space, modes, errors);
            int[] failing = Indices.Where(errors.Length, j => !(errors[j] <= allowed[j]));

            // Step 3: a finer space, for the modes that need it.
            _progress.NoteCheck(Accuracy.Reached(run.Problem, outcome));
            string? obstacle =
                failing.Length == 0 ? Accuracy.RoundOff
                : richer is null ? _choice.Obstacle
                : _progress.Obstacle(run, space);
            Space? next = obstacle is null
                ? Refine(eigensolver, space, modes, failing, j => errors[j] / allowed[j])
                : null;
            if (next is null)
            {
                Keep(run.Own(eigensolver), run.Own(modes));
                _choice.Conclude(outcome, step, obstacle ?? _choice.Obstacle, isChecked: richer is not null);
                return outcome;
            }
            modes.Dispose();
            eigensolver.Dispose();
            _progress.NoteStep(space.Unknowns, _progress.Checks[^1]);
            Save(space = next);
        }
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
        (int)Math.Clamp(run.Case.Forecast.MostFactorised(space.Element.Order) / space.Unknowns - 1, 1, space.Comm.Size);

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
        int stride = 2 * ranked.Length / Steering + 1;
        int[] chosen = ranked.At(Indices.Where(ranked.Length, k => k < Steering / 2 || k % stride == 0));
        Eigenpairs pairs = eigensolver.Extend(modes.Pairs, modes.Wanted.At(chosen));
        using var sample = Followed.AsBranches(Asked with { Count = chosen.Length }, pairs);
        var indicators = Indicators.Of(_job, run.Problem, sample);
        double[] weights = Arrays.Of(chosen.Length, k => excess(chosen[k]) / indicators.Totals[k]);
        return _choice.Next(space, indicators, weights, SpaceChoice.Aim / excess(ranked[0])) is (Space next, _)
            ? next.On(Balance.Restore(next.Mesh), next.Element.Order)
            : null;
    }

    private static Outcome OutcomeOf(Eigensolver eigensolver, Space space, Spectrum modes, double[] errors) =>
        new(space, modes.Pairs.Values, modes.Wanted, () => AllOf(eigensolver, modes).Functions, errors)
        {
            SomeFunctions = chosen => eigensolver.Extend(modes.Pairs, chosen).Functions,
        };

    private static Eigenpairs AllOf(Eigensolver eigensolver, Spectrum modes) =>
        modes.Pairs with
        {
            Functions = eigensolver.Extend(modes.Pairs, Indices.UpTo(modes.Pairs.Count)).Functions,
        };

    private void Keep(Eigensolver eigensolver, Spectrum modes) =>
        run.Leave(
            () => new Handover(Followed.Of(Asked, modes with { Pairs = run.Own(AllOf(eigensolver, modes)) })),
            modes.Surroundings
        );

    private void Save(Space space)
    {
        using var none = new Block(space, 0, isComplex: false);
        run.Save(
            writer =>
            {
                writer.Write(_choice.IsResolved);
                writer.Write(_choice.Obstacle);
                _progress.Write(writer);
                writer.Write(space.Element.Order);
            },
            writer => writer.WriteWithCells(none)
        );
    }

    private Space? Resume()
    {
        if (run.Resume() is not { State: BinaryReader reader } checkpoint)
            return null;
        _choice.IsResolved = reader.ReadBoolean();
        _choice.Obstacle = reader.ReadString();
        _progress.Read(reader);
        return checkpoint.ReadSpace(run.Coarse.Space, reader.ReadInt32());
    }

    private sealed record Values(Complex[] Wanted, Complex[] All);
}
