using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Fem.Forms;
using Stekloff.Problems;

namespace Stekloff.Spectra;

/// <summary>The wanted eigenpairs, with any neighbours that a finer mesh could mix or swap with them.</summary>
/// <param name="Selection">Counts from the first of these pairs.</param>
/// <param name="Others">Eigenvalues nearby that were left out, some of them rough.</param>
internal sealed record Spectrum(Eigenpairs Pairs, Selection Selection, Complex[] Others) : IDisposable
{
    public void Dispose() => Pairs.Dispose();
}

/// <summary>
/// Finds eigenvalues by their place in the order over the whole spectrum. A first shift takes those near it; further
/// shifts follow up the far ones that its survey glimpsed, or that the inertia says must exist. Collective throughout.
/// </summary>
internal sealed class Eigensolver : IDisposable
{
    private const int MostShifts = 30;
    private const int LargestSurvey = 2500;

    /// <summary>Relative differences in order and in value within which a neighbour is kept.</summary>
    private const double OrderMargin = 0.05;
    private const double ClusterMargin = 0.02;

    private readonly Job _job;
    private readonly Selection _selection;
    private readonly Problem _problem;
    private readonly Trace _trace;
    private readonly double _tolerance;
    private readonly PetscMatrix _a;
    private readonly PetscMatrix _b;
    private readonly List<Eigenpairs> _found = [];
    private readonly List<Disc> _solved = [];
    private readonly List<Disc> _seen = [];
    private readonly List<Sighting> _leads = [];

    private Eigensolver(Job job, Trace trace, Selection selection, double tolerance)
    {
        (_job, _trace, _selection, _problem, _tolerance) = (job, trace, selection, selection.Problem, tolerance);
        using Phase phase = job.Begin("assemble", trace.Space.Unknowns);
        _a = PetscAssembly.Assemble(job.Petsc, trace.Space, _problem.Operator);
        _b = PetscAssembly.Assemble(job.Petsc, trace.Space, _problem.Mass);
    }

    private Complex[] Found => [.. _found.SelectMany(pairs => pairs.Values)];

    public static Spectrum Solve(Job job, Space space, Selection selection, double tolerance = Probe.UsualTolerance)
    {
        if (selection.KeepsColumns)
            throw new UntrustedException(
                "The eigenfunctions changed too much between meshes to be followed. Raise mesh.cells or mesh.refinements."
            );
        using Phase phase = job.Begin("eigensolve", space.Unknowns);
        var trace = new Trace(space, selection.Problem.Mass);
        if (space.Constraints > 0 && selection.Needed >= trace.Count)
        {
            throw new InputException(
                $"The mesh is too coarse for this element: its {space.Constraints} constraints leave {Math.Max(0, trace.Count)} unknowns free, "
                    + $"and {selection.Needed} eigenvalues need more. Raise mesh.cells or mesh.refinements."
            );
        }

        if (selection.Needed > trace.Count)
        {
            throw new InputException(
                $"eigenvalues.count asks for eigenvalues up to number {selection.Needed}, but this mesh has only {trace.Count}, one for each "
                    + "unknown on the boundary. Ask for fewer, or raise mesh.cells or mesh.refinements."
            );
        }
        using var solver = new Eigensolver(job, trace, selection, tolerance);
        return solver.Search();
    }

    public void Dispose()
    {
        _found.ForEach(pairs => pairs.Dispose());
        _a.Dispose();
        _b.Dispose();
    }

    private Spectrum Search()
    {
        Complex[] near;
        Complex home;
        long? negative;
        using (Probe probe = SurveyHome(out int nearCount))
        {
            Sighting[] sightings = probe.Survey.Sightings[..nearCount];
            near = Array.ConvertAll(sightings, sighting => sighting.Value);
            Sighting last = sightings[_selection.Order(near)[_selection.Needed - 1]];
            int count =
                1 + Array.FindLastIndex(sightings, sighting => IsCandidate(sighting.Value, last.Value, Blur(sighting) + Blur(last)));
            count = 1 + Array.FindLastIndex(near, value => AreClose(value, near[count - 1]));
            Keep(probe, probe.Converge(count), nearCount);
            (home, near) = (probe.Survey.Shift, near[Math.Min(nearCount, _found[0].Count)..]);
            negative = _selection.ByRealPart && !_problem.IsComplex && !_problem.IsPositive ? probe.Solver.NegativeEigenvalues() : null;
        }

        // Sylvester's law: the negative pivots count the eigenvalues below the shift, and those of the Dirichlet problem.
        long Below() => Found.Count(value => value.Real < home.Real);
        long? expected = negative > Below() ? negative - DirichletInertia() : negative;
        double reach = 0.7 * _seen[0].Radius;
        for (int shifts = 1; expected is null ? NextLead() is not null : Below() < expected; shifts++)
        {
            if (shifts > MostShifts)
            {
                _job.Doubt(
                    "Some eigenvalues far from zero could not be located, so the positions may be wrong. Set eigenvalues.target to look in one place."
                );
                break;
            }
            Explore(NextLead()?.Value ?? home - (reach *= 6));
        }
        return Assemble(near);
    }

    /// <summary>Surveys around the first shift until the nearest sightings must hold all wanted eigenvalues but far resonances.</summary>
    private Probe SurveyHome(out int nearCount)
    {
        // Zero itself is often an eigenvalue.
        Complex shift = _selection.Target ?? -0.37 * _problem.Unit;
        int width = Math.Min(32, (_selection.Needed + 7) / 4 * 4);
        Probe probe = Open(_problem.IsComplex ? shift : shift.Real, width);
        for (int moves = 0; ; probe.Survey.Grow())
        {
            Survey survey = probe.Survey;
            nearCount = Array.Find(Spans.Sequence(survey.Trusted + 1), count => Suffices(survey.Sightings[..count]));
            if (nearCount > 0)
                return probe;
            if (survey.IsComplete || survey.Size > LargestSurvey)
            {
                nearCount = survey.Trusted;
                if (!survey.IsComplete)
                    throw new UntrustedException(
                        "The wanted eigenvalues could not be told apart. Ask for fewer, or set eigenvalues.target near them."
                    );
                return probe;
            }

            // Strong reaction crowds the eigenvalues far from zero, where they converge slowly.
            (Sighting first, Sighting next) = (survey.Sightings[0], survey.Sightings[Math.Min(width, survey.Size) - 1]);
            double spread = (next.Value - first.Value).Magnitude;
            if (_selection.ByRealPart && first.Value.Real > survey.Shift.Real && spread < 0.5 * first.Distance && moves++ < 3)
            {
                probe.Dispose();
                probe = Open(first.Value - Math.Max(spread, 0.05 * first.Distance), width);
            }
        }
    }

    private bool Suffices(Sighting[] near)
    {
        if (near.Length <= _selection.Needed)
            return false;
        Complex[] values = Array.ConvertAll(near, sighting => sighting.Value);
        Complex last = values[_selection.Order(values)[_selection.Needed - 1]];
        if (IsCandidate(values[^1], last, Blur(near[^1])))
            return false;
        if (_selection.Target is not null || !_problem.IsComplex)
            return true;

        double radius = near[^1].Distance;
        if (!_selection.ByAbsorption)
            return radius > 1.5 * Math.Abs(last.Imaginary - values[0].Imaginary);

        // Past the modes that propagate inside the body, imaginary parts decay, and the outer ring must show that. Where
        // absorption is local, only a few of the modes feel it, so the ring must be wide enough to hold one of those.
        double[] Absorptions(double from) =>
            [.. near.Where(sighting => sighting.Distance >= from * radius).Select(sighting => -sighting.Value.Imaginary)];
        bool uneven = Absorptions(0.5).Max() > 4 * Absorptions(0.5).Min();
        return radius > Math.Sqrt(_problem.PotentialBound)
            && Absorptions(uneven ? 0.45 : 0.75).Max() < -0.85 * last.Imaginary + 1e-13 * radius;
    }

    private bool IsCandidate(Complex value, Complex last, double blur) =>
        _selection.Key(value) <= _selection.Key(last) + OrderMargin * _selection.KeyScale(last) + blur || AreClose(value, last);

    private bool AreClose(Complex value, Complex other) => (value - other).Magnitude < ClusterMargin * _problem.Scale(other);

    /// <summary>How far off a sighting's place in the order may be.</summary>
    private double Blur(Sighting sighting) =>
        sighting.Residual * (_selection.ByAbsorption ? 3 * Math.Abs(sighting.Value.Imaginary) : sighting.Distance);

    /// <summary>Factors and surveys at a shift, stepping aside if it is too near an eigenvalue for the others to be seen.</summary>
    private Probe Open(Complex shift, int width)
    {
        for (int attempt = 0; attempt < 4; shift -= 0.0037 * ++attempt * _problem.Scale(shift))
        {
            ShiftInvert? solver;
            using (_job.Begin("factorise", _trace.Space.Unknowns))
                solver = ShiftInvert.Create(_a, _b, shift);
            if (solver is null)
                continue;
            var probe = new Probe(_problem, solver, new Survey(_problem, _trace, solver, shift, width), _tolerance);
            probe.Survey.Grow();
            if (
                probe.Survey.Sightings is [var nearest, ..]
                && nearest.Distance > 1e-4 * Math.Min(_problem.Scale(shift), probe.Survey.Sightings[^1].Distance)
            )
                return probe;
            probe.Dispose();
        }
        throw new UntrustedException(
            "The matrix is singular at every shift tried. Check that each part of the mesh has some boundary with the eigenvalue condition."
        );
    }

    private void Explore(Complex place)
    {
        using Probe probe = Open(place, 8);
        Survey survey = probe.Survey;
        while (!survey.IsComplete && survey.Size < (survey.Trusted > 0 ? 32 : 96))
            survey.Grow();

        // From far away, the many eigenvalues near the first shift look alike, so this survey stops short of them.
        double reach = 0.8 * (survey.Shift - _seen[0].Centre).Magnitude;
        Sighting[] seen = [.. survey.Sightings.Take(survey.Trusted).TakeWhile(sighting => sighting.Distance < reach)];
        Sighting[] resonant = Resonant(survey, Array.FindAll(seen, sighting => IsNew(sighting.Value, _solved) && MayRank(sighting)));
        int count = resonant.Length == 0 ? 0 : 1 + Array.IndexOf(survey.Sightings, resonant[^1]);
        _seen.Add(new Disc(place, 0.02 * place.Magnitude));
        if (count == 0)
        {
            Keep(probe, null, seen.Length);
            return;
        }
        using Eigenpairs pairs = probe.Converge(count);
        bool[] resonates = Resonates(pairs);
        Keep(probe, pairs.Pick(Sorting.Where(pairs.Count, j => resonates[j] && IsNew(pairs.Values[j], _solved))), seen.Length);
    }

    /// <summary>Records a probe's eigenpairs, the disc in which it saw everything, and what it glimpsed beyond.</summary>
    private void Keep(Probe probe, Eigenpairs? pairs, int seenCount)
    {
        Survey survey = probe.Survey;
        if (pairs is { Count: > 0 })
        {
            _found.Add(pairs);
            _solved.Add(new Disc(survey.Shift, (1 + 1e-7) * pairs.Values.Max(value => (value - survey.Shift).Magnitude)));
        }
        _seen.Add(new Disc(survey.Shift, seenCount > 0 ? (1 + 1e-7) * survey.Sightings[seenCount - 1].Distance : 0));
        if (_selection.Target is null && !_problem.IsPositive)
        {
            double blind = 0.2 * (survey.Shift - _seen[0].Centre).Magnitude;
            bool IsLead(Sighting sighting) =>
                (sighting.Value - _seen[0].Centre).Magnitude > blind && IsNew(sighting.Value, _seen) && MayRank(sighting);
            _leads.AddRange(Resonant(survey, [.. survey.Sightings.Skip(seenCount).Where(IsLead)]));
        }
    }

    private static bool IsNew(Complex value, List<Disc> discs) => discs.TrueForAll(disc => (value - disc.Centre).Magnitude > disc.Radius);

    private bool MayRank(Sighting sighting)
    {
        Complex[] found = Found;
        Complex last = found[_selection.Order(found)[_selection.Needed - 1]];
        return (!_problem.IsComplex && sighting.Value.Real < _solved[0].Centre.Real)
            || IsCandidate(sighting.Value, last, _selection.ByAbsorption ? Math.Min(Blur(sighting), 0.3 * _selection.KeyScale(last)) : 0);
    }

    private Sighting? NextLead() =>
        _leads.Where(lead => IsNew(lead.Value, _seen) && MayRank(lead)).MinBy(lead => _selection.Key(lead.Value));

    private Sighting[] Resonant(Survey survey, Sighting[] sightings)
    {
        if (sightings.Length == 0)
            return [];
        using var pairs = new Eigenpairs(Array.ConvertAll(sightings, sighting => sighting.Value), survey.Functions(sightings));
        bool[] resonates = Resonates(pairs);
        return [.. sightings.Where((_, j) => resonates[j])];
    }

    /// <summary>
    /// A far eigenvalue ranks early only when its function resonates inside the body, so that the volume term outweighs
    /// the boundary term. In a mesh artefact the boundary term dominates, and grows with every refinement.
    /// </summary>
    private bool[] Resonates(Eigenpairs pairs)
    {
        const double Allowance = 6;
        using Block inside = new Form { Mass = _problem.PotentialBound }.Apply(pairs.Functions),
            onBoundary = _problem.Mass.Apply(pairs.Functions);
        (Dense volume, Dense boundary) = (pairs.Functions.Dot(inside, conjugate: true), pairs.Functions.Dot(onBoundary, conjugate: true));
        return Array.ConvertAll(Spans.Sequence(pairs.Count), j =>
            pairs.Values[j].Real * boundary[j, j].Real < Allowance * volume[j, j].Real
        );
    }

    private long DirichletInertia()
    {
        using Phase phase = _job.Begin("factorise", _trace.Space.Unknowns);
        using ShiftInvert? clamped = ShiftInvert.Create(_a, _b, -1e12 * _problem.Unit);
        return clamped?.NegativeEigenvalues() ?? 0;
    }

    private Spectrum Assemble(Complex[] rough)
    {
        Complex[] values = Found;
        int[] order = _selection.Order(values);
        Complex[] wanted = Spans.Rows(values, 1, _selection.Wanted(values));

        // A mesh overstates the absorption of a mode that it hardly resolves, so a skipped one may fall far behind.
        bool Matters(int j) =>
            ((_selection.ByAbsorption || IsCandidate(wanted[0], values[j], 0)) && IsCandidate(values[j], wanted[^1], 0))
            || Array.Exists(wanted, value => AreClose(values[j], value));
        using var all = Eigenpairs.Join(_found);
        Complex[] others = [.. values.Where((_, j) => !Matters(j)), .. rough];
        return new Spectrum(
            all.Pick(Array.FindAll(order, Matters)),
            _selection with
            {
                Skip = order[.._selection.Skip].Count(Matters),
            },
            others
        );
    }

    private sealed record Disc(Complex Centre, double Radius);
}
