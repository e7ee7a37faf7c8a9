using Stekloff.Cases;
using Stekloff.Fem.Meshes;
using Stekloff.Output.Results;
using Stekloff.Problems.Coefficients;
using Stekloff.Session;

namespace Stekloff.Studies;

/// <summary>
/// Finds the indices of some regions that best explain measured eigenvalues, by Levenberg–Marquardt. Collective
/// throughout.
/// </summary>
internal sealed class Fit
{
    private const int MostSteps = 40;
    private const int MostRounds = 3;
    private const double PoorMisfit = 0.05;

    private readonly Job _job;
    private readonly PreparedCase _given;
    private readonly IndexRegion[] _regions;
    private readonly FitData _data;

    /// <summary>
    /// The model's eigenvalues are those nearest this, and enough of them to reach past all measured ones.
    /// </summary>
    private readonly Complex _centre;
    private double _reach;
    private Complex[] _indices;
    private int _count;
    private int _solves;

    /// <param name="isReal">
    /// Whether the indices are known to be real. They are taken so anyway if the start and the data are.
    /// </param>
    public Fit(StekloffSession session, CaseDefinition definition, Complex[] measured, string[] unknowns, bool isReal)
    {
        _job = new Job(session.Runtime.World, activity => session.Progress?.Invoke($"solve {_solves}: {activity}"));
        using (_job.Begin("mesh"))
            _given = PreparedCase.From(_job.Comm, definition);
        if (_given.Definition.Problem.Type != "scattering")
            throw definition.Error(
                "fit finds refractive indices, so problem.type must be scattering, not "
                    + $"{_given.Definition.Problem.Type}."
            );
        _regions = FindRegions(unknowns);
        session.Announce(_given);
        _indices = Array.ConvertAll(_regions, region =>
            Variation.Constant(region.Value)
            ?? throw definition.Error(
                $"problem.index for {Text.Quote(region.Name)} must be a number to start the fit from, not "
                    + $"{Text.Quote(region.Value)}."
            )
        );
        if (isReal)
            _indices = Array.ConvertAll(_indices, index => (Complex)index.Real);
        bool isComplex = !isReal && (_given.Problem.IsComplex || Array.Exists(measured, value => value.Imaginary != 0));
        double unit = _given.Problem.Unit;
        _data = new FitData(
            measured,
            Array.ConvertAll(measured, value => 1 / Math.Max(value.Magnitude, 0.1 * unit)),
            Array.ConvertAll(_regions, region => region.Name),
            Array.ConvertAll(_indices, index => Math.Max(1, index.Magnitude)),
            isComplex
        );

        // The few eigenvalues to the right move the most, as they near their poles.
        double left = measured.Min(value => value.Real);
        double right = measured.Max(value => value.Real);
        right += Math.Max(0, right) + 2 * unit;
        _centre = new Complex(
            (left + right) / 2,
            (measured.Min(value => value.Imaginary) + measured.Max(value => value.Imaginary)) / 2
        );
        _reach = 1.1 * measured.Max(value => (value - _centre).Magnitude) + 0.5 * unit;
        _count = Math.Max(_given.Selection.Count, measured.Length + 3);
        _job.Start(session.Runtime, isComplex || _given.Problem.IsComplex);
    }

    /// <summary>
    /// Steps follow the eigenfunctions of a round's first solve, which is quick. A fresh solve then shows that no other
    /// eigenvalue explains the data better, and gives the result.
    /// </summary>
    public Result Run(string outputFolder)
    {
        using var folder = new OutputFolder(_job.Comm, outputFolder);
        Complex[] start = _indices;
        for (int round = 0, attempt = 0; ; round++)
        {
            (BranchWalker walker, Solution solution) = Survey();
            Linearisation linear = Linearise(solution);
            bool hasEnded = round == MostRounds || IsSettled(linear, round == 0 ? 1 : 30);
            Result? result =
                hasEnded && (linear.Misfit <= PoorMisfit || attempt++ > 0)
                    ? solution.Publish(folder, Conclude(linear))
                    : null;
            solution.Dispose();
            if (!hasEnded)
                Descend(walker, linear, isFirst: round == 0);
            walker.Dispose();
            if (result is not null)
                return result;

            // A poor fit may mean that the right eigenvalue began out of reach.
            if (hasEnded)
            {
                _indices = start;
                _reach = 2.5 * _reach;
                round = -1;
            }
        }
    }

    private IndexRegion[] FindRegions(string[] unknowns)
    {
        CaseDefinition definition = _given.Definition;
        InputMesh input = _given.Input;
        List<IndexRegion> all = IndexRegion.AllOf(definition.Problem.Index!, input);
        IndexRegion Find(string name)
        {
            int[] tags = IndexRegion.IsDefault(name)
                ? []
                : TagLookup.Find(definition, "--unknown", "region", name, input.Regions, input.RegionTags);
            return all.Find(region => region.Tags.SequenceEqual(tags))
                ?? throw definition.Error(
                    $"--unknown {Text.Quote(name)} has no cell of its own, since problem.index gives them all "
                        + "to other regions. Name one of those."
                );
        }

        IndexRegion[] regions = Array.ConvertAll(unknowns, Find);
        return Indices.All(input.Regions.LabelCount, label => regions.Count(region => region.Labels[label]) < 2)
            ? regions
            : throw definition.Error(
                "--unknown names regions that share cells, or one region twice. Name each part of the body once."
            );
    }

    private Solution Solve(BranchWalker walker, Complex[] indices)
    {
        _solves++;
        _job.Notes = new Notes();
        CaseDefinition given = _given.Definition;
        Material index = Indices
            .UpTo(indices.Length)
            .Aggregate(given.Problem.Index!, (material, r) => _regions[r].Set(material, Text.Number(indices[r])));
        CaseDefinition trial = given with
        {
            Problem = given.Problem with { Index = index },
            Eigenvalues = new EigenvalueSettings { Count = _count, Target = _centre },
            Output = given.Output with { Derivatives = true },
        };
        PreparedCase prepared = PreparedCase.From(_job.Comm, trial, _given.Input);
        return walker.Solve(_data.IsComplex ? prepared.AsComplex() : prepared);
    }

    private (BranchWalker, Solution) Survey()
    {
        while (true)
        {
            var walker = new BranchWalker(_job);
            Solution solution = Solve(walker, _indices);
            double reached = (_given.Problem.Sign * solution.Outcome.Values[^1] - _centre).Magnitude;
            int most = Math.Min(Limits.Eigenvalues, 3 * _data.Measured.Length + 60);
            if (reached < _reach && _count >= most)
                _job.Warn(
                    $"The measured eigenvalues span more than the model's {_count} nearest their middle, so "
                        + "the outer ones may be wrongly matched. Leave out any far from the rest."
                );
            if (reached >= _reach || _count >= most)
                return (walker, solution);
            _count = (int)
                Math.Min(
                    most,
                    _count * Math.Min(3, 1.05 * Math.Pow(_reach / reached, _given.Problem.Dimension - 1)) + 2
                );
            solution.Dispose();
            walker.Dispose();
        }
    }

    private Linearisation Linearise(Solution solution) => new(_data, solution.Summarise().Eigenvalues);

    /// <summary>Whether the next step would be lost in the standard errors.</summary>
    private static bool IsSettled(Linearisation linear, double leeway) =>
        linear
            .Step(0)
            .Zip(linear.StandardErrors())
            .All(pair =>
                Math.Abs(pair.First)
                < leeway * (1e-9 + (double.IsFinite(pair.Second) ? 0.005 * Math.Min(pair.Second, 0.1) : 0))
            );

    private void Descend(BranchWalker walker, Linearisation linear, bool isFirst)
    {
        double damping = 0;
        for (int step = 0; step < MostSteps && damping < 1e3 && !IsSettled(linear, 1); step++)
        {
            // No index more than doubles in a step, which keeps the eigenfunctions within reach.
            bool isBold = isFirst && step == 0;
            double[] change = isBold ? linear.BoldStep() : linear.Step(damping);
            double cut = Indices
                .UpTo(_indices.Length)
                .Max(r => _data.Change(change, r).Magnitude / Math.Max(_data.Scales[r], _indices[r].Magnitude));
            Complex[] trial = [.. _indices.Select((index, r) => index + _data.Change(change, r) / Math.Max(1, cut))];
            if (Try(walker, trial) is Linearisation next && next.Cost < linear.Cost)
            {
                _indices = trial;
                linear = next;
                damping = damping > 1e-5 ? damping / 10 : 0;
            }
            else if (cut < 1e-7)
                return;
            else if (!isBold)
                damping = Math.Max(1e-4, 10 * damping);
        }
    }

    private Linearisation? Try(BranchWalker walker, Complex[] indices)
    {
        try
        {
            using Solution solution = Solve(walker, indices);
            return Linearise(solution);
        }
        catch (UntrustedException)
        {
            return null;
        }
    }

    private FitReport Conclude(Linearisation linear)
    {
        const double LooseError = 0.5;
        double[] errors = linear.StandardErrors();
        FittedIndex[] fitted = Arrays.Of(_regions.Length, r =>
        {
            double[] own = errors[(_data.Parts * r)..(_data.Parts * (r + 1))];
            return new FittedIndex(
                _regions[r].Name,
                _indices[r],
                Array.TrueForAll(own, double.IsFinite) ? _data.Change(errors, r) : null,
                !own.Any(error => error > LooseError)
            );
        });
        foreach (FittedIndex index in fitted.Where(index => !index.IsDetermined))
        {
            string why = index.StandardError is null
                ? "other values explain them just as well"
                : "its standard error is over half its size";
            _job.Doubt(
                $"The data cannot determine the index of {Text.Quote(index.Region)}: {why}. "
                    + "Measure more eigenvalues or more digits, or fit fewer regions."
            );
        }

        if (linear.DegreesOfFreedom <= 0)
            _job.Doubt(
                "No measurement is left over to test the fit or to give standard errors. "
                    + "Measure more eigenvalues than there are unknown regions."
            );
        if (linear.Misfit > PoorMisfit)
            _job.Doubt(
                $"The model misses the measured eigenvalues by {100 * linear.Misfit:G2}% on average. "
                    + "Check the geometry, the wavenumber and the other indices, or start nearer."
            );
        else if (!IsSettled(linear, 200))
            _job.Doubt("The fit has not converged. Run it again from its result, which holds the indices reached.");
        return new FitReport(
            fitted,
            linear.Misfit,
            Math.Max(0, linear.DegreesOfFreedom),
            _solves,
            _data.Measured,
            linear.Matches
        );
    }
}
