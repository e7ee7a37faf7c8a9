using Stekloff.Cases;
using Stekloff.Output.Results;
using Stekloff.Problems;
using Stekloff.Problems.Coefficients;
using Stekloff.Session;

namespace Stekloff.Studies;

/// <summary>
/// Finds the indices of some regions that best explain measured eigenvalues, by Levenberg–Marquardt. Collective
/// throughout.
/// </summary>
internal sealed class Fit
{
    /// <summary>Gauss–Newton needs under ten steps near the answer, so this many mean that it is crawling.</summary>
    private const int MostSteps = 40;

    /// <summary>Each round begins with a fresh solve. The second usually confirms the first.</summary>
    private const int MostRounds = 3;

    /// <summary>After a poor fit, the model's eigenvalues are taken from this many times as far.</summary>
    private const double Widening = 2.5;

    /// <summary>
    /// A step is lost in the standard errors below this share of them, or of the next number if they are larger, plus
    /// the derivatives' own rounding.
    /// </summary>
    private const double SettledShare = 0.005;
    private const double LargestCountedError = 0.1;
    private const double Rounding = 1e-9;

    /// <summary>
    /// A fresh solve has a mesh of its own, and may ask for this many times that step without a new round.
    /// </summary>
    private const double FreshLeeway = 30;

    /// <summary>
    /// With a step of this many times still to go, which is a standard error, the fit has not converged.
    /// </summary>
    private const double FinalLeeway = 200;

    /// <summary>The damping starts at the least, moves by the factor, and gives up at the most.</summary>
    private const double LeastDamping = 1e-4;
    private const double DampingFactor = 10;
    private const double MostDamping = 1e3;

    /// <summary>A relative step this small that still gains nothing has met the solves' own errors.</summary>
    private const double SmallestStep = 1e-7;

    private readonly Job _job;
    private readonly PreparedCase _given;
    private readonly IndexRegion[] _regions;
    private readonly FitData _data;
    private ModelWindow _window;
    private Complex[] _indices;
    private int _solves;

    private Fit(Job job, PreparedCase given, IndexRegion[] regions, FitData data, Complex[] start)
    {
        _job = job;
        _given = given;
        _regions = regions;
        _data = data;
        _window = ModelWindow.Around(data.Measured, given.Problem.Unit, given.Selection.Count);
        _indices = start;
    }

    /// <summary>Reads the mesh, and checks all that needs no solve.</summary>
    /// <param name="isReal">
    /// Whether the indices are known to be real. They are taken so anyway if the start and the data are.
    /// </param>
    public static Fit Prepare(
        StekloffSession session,
        CaseDefinition definition,
        Complex[] measured,
        string[] unknowns,
        bool isReal
    )
    {
        Fit? fit = null;
        var job = new Job(session.Runtime.World, activity =>
            session.Progress?.Invoke($"solve {fit?._solves ?? 0}: {activity}")
        );
        PreparedCase given;
        using (job.Begin("mesh"))
            given = PreparedCase.From(job.Comm, definition);
        if (given.Problem.Index is not RefractiveIndex index)
        {
            string types = Text.Either([.. Catalogue.Problems.Where(type => type.HasIndex).Select(type => type.Name)]);
            throw definition.Error(
                $"fit finds refractive indices, so problem.type must be {types}, not {given.Definition.Problem.Type}."
            );
        }
        IndexRegion[] regions = definition.NamingItsFile(() => FindRegions(given.Mesh, index.Regions(), unknowns));
        session.Announce(given);

        Complex StartOf(IndexRegion region)
        {
            Complex value = Formula.ConstantOf(region.Value, given.Mesh.Vocabulary)
                ?? throw definition.Error(
                    $"problem.index for {Text.Quote(region.Name)} must be a number to start the fit from, not "
                        + $"{Text.Quote(region.Value)}."
                );
            return isReal ? value.Real : value;
        }
        Complex[] start = Array.ConvertAll(regions, StartOf);
        bool isComplex = !isReal && (given.Problem.IsComplex || Array.Exists(measured, value => value.Imaginary != 0));
        var data = FitData.Of(
            measured,
            given.Problem.Unit,
            Array.ConvertAll(regions, region => region.Name),
            start,
            isComplex
        );
        job.Start(session.Runtime, isComplex || given.Problem.IsComplex);
        return fit = new Fit(job, given, regions, data, start);
    }

    /// <summary>
    /// Steps follow the eigenfunctions of a round's first solve, which is quick. A fresh solve then shows that no other
    /// eigenvalue explains the data better, and gives the result.
    /// </summary>
    public Result Run(string outputFolder)
    {
        using var folder = new OutputFolder(_job.Comm, outputFolder);
        Complex[] start = _indices;
        bool hasWidened = false;
        for (int round = 0; ; round++)
        {
            (BranchWalker walker, Solution solution) = Survey();
            Linearisation linear = Linearise(solution);
            bool hasEnded = round == MostRounds || IsSettled(linear, round == 0 ? 1 : FreshLeeway);
            bool isFinal = hasEnded && (linear.Misfit <= FitVerdict.PoorMisfit || hasWidened);
            Result? result = isFinal
                ? solution.Publish(
                    folder,
                    FitVerdict.Conclude(_job, _data, _indices, linear, IsSettled(linear, FinalLeeway), _solves)
                )
                : null;
            solution.Dispose();
            if (!hasEnded)
                Descend(walker, linear, isFirst: round == 0);
            walker.Dispose();
            if (result is not null)
                return result;

            if (hasEnded)
            {
                // A poor fit may mean that the right eigenvalue began out of reach.
                _indices = start;
                _window = _window with { Reach = Widening * _window.Reach };
                hasWidened = true;
                round = -1;
            }
        }
    }

    private static IndexRegion[] FindRegions(NamedMesh mesh, List<IndexRegion> all, string[] unknowns)
    {
        IndexRegion Find(string name)
        {
            int[] tags = IndexRegion.IsDefault(name) ? [] : mesh.Regions("--unknown", name);
            return all.Find(region => region.Tags.SequenceEqual(tags))
                ?? throw new InputException(
                    $"--unknown {Text.Quote(name)} has no cell of its own, since problem.index gives them all "
                        + "to other regions. Name one of those."
                );
        }
        IndexRegion[] regions = Array.ConvertAll(unknowns, Find);
        if (Indices.All(mesh.Input.Regions.LabelCount, label => regions.Count(region => region.Labels[label]) < 2))
            return regions;
        throw new InputException(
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
            Eigenvalues = new EigenvalueSettings { Count = _window.Count, Target = _window.Centre },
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
            double reached = (_given.Problem.Sign * solution.Outcome.Values[^1] - _window.Centre).Magnitude;
            if (reached >= _window.Reach)
                return (walker, solution);
            if (_window.IsFull)
            {
                _job.Warn(
                    $"The measured eigenvalues span more than the model's {_window.Count} nearest their "
                        + "middle, so the outer ones may be wrongly matched. Leave out any far from the rest."
                );
                return (walker, solution);
            }
            _window = _window.Filling(reached, _given.Problem.Dimension);
            solution.Dispose();
            walker.Dispose();
        }
    }

    private Linearisation Linearise(Solution solution) => new(_data, solution.Summarise().Eigenvalues);

    /// <summary>Whether the next step would be lost in the standard errors.</summary>
    private static bool IsSettled(Linearisation linear, double leeway)
    {
        double[] step = linear.Step(damping: 0);
        double[] errors = linear.StandardErrors();
        double Lost(int p) =>
            Rounding + (double.IsFinite(errors[p]) ? SettledShare * Math.Min(errors[p], LargestCountedError) : 0);
        return Indices.All(step.Length, p => Math.Abs(step[p]) < leeway * Lost(p));
    }

    private void Descend(BranchWalker walker, Linearisation linear, bool isFirst)
    {
        double damping = 0;
        for (int step = 0; step < MostSteps && damping < MostDamping && !IsSettled(linear, 1); step++)
        {
            // No index more than doubles in a step, which keeps the eigenfunctions within reach.
            bool isBold = isFirst && step == 0;
            double[] change = isBold ? linear.BoldStep() : linear.Step(damping);
            double size = Indices
                .UpTo(_indices.Length)
                .Max(r => _data.Change(change, r).Magnitude / Math.Max(_data.Scales[r], _indices[r].Magnitude));
            Complex[] trial = Arrays.Of(_indices.Length, r =>
                _indices[r] + _data.Change(change, r) / Math.Max(1, size)
            );
            if (Try(walker, trial) is Linearisation next && next.Cost < linear.Cost)
            {
                _indices = trial;
                linear = next;
                damping = damping >= LeastDamping / 2 ? damping / DampingFactor : 0;
            }
            else if (size < SmallestStep)
            {
                return;
            }
            else if (!isBold)
            {
                damping = Math.Max(LeastDamping, DampingFactor * damping);
            }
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
}
