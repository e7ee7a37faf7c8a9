using Stekloff.Algebra;
using Stekloff.Problems;

namespace Stekloff.Spectra;

/// <summary>One shift: its factorisation, its survey, and SLEPc's eigenpairs nearest to it. Collective throughout.</summary>
internal sealed class Probe(Problem problem, ShiftInvert solver, Survey survey, double tolerance) : IDisposable
{
    /// <summary>On the residual. The Rayleigh–Ritz step that follows leaves the eigenvalues with its square.</summary>
    public const double UsualTolerance = 1e-7;
    private const double WorstResidual = 1e-5;

    public Survey Survey => survey;

    public ShiftInvert Solver => solver;

    /// <summary>The eigenpairs for the nearest <paramref name="count"/> sightings, or a few more so as not to split a cluster.</summary>
    public Eigenpairs Converge(int count)
    {
        Sighting[] sightings = survey.Sightings;
        while (count < survey.Trusted && sightings[count].Distance < (1.001 + sightings[count].Residual) * sightings[count - 1].Distance)
            count++;

        // A single Krylov sequence can miss copies of an eigenvalue. The survey shows which, and they are sought again.
        Sighting[] missing = sightings[..count];
        Block basis = survey.Functions([]);
        while (missing.Length > 0)
        {
            using Block known = basis,
                start = survey.Functions(missing, summed: true);
            using Block found = solver.Iterate(missing.Length, tolerance, start, known),
                joined = Block.Join(known, found);
            basis = joined.Times(joined.Dot(joined, conjugate: true).Orthonormaliser(solver.Petsc, 1e-10));
            missing = survey.Outside(basis, sightings[..count]);
            if (basis.Columns == known.Columns || (missing.Length > 0 && basis.Columns > 4 * count + 40))
                throw NotConverged();
        }

        using Block all = basis;
        using Eigenpairs pairs = Nearest(all, count);
        using Block? corrections = Corrections(pairs);
        if (corrections is null)
            return pairs.Normalised(solver.Petsc, problem);
        corrections.Add(pairs.Functions);
        using Eigenpairs smoothed = Nearest(corrections, count);
        return smoothed.Normalised(solver.Petsc, problem);
    }

    public void Dispose()
    {
        survey.Dispose();
        solver.Dispose();
    }

    private UntrustedException NotConverged() =>
        new(
            $"The eigensolver did not converge near λ = {Text.Number(problem.Sign * survey.Shift, 4)}. "
                + "Remove any PETSc options that limit it, or set eigenvalues.target nearer to the eigenvalues that you want."
        );

    private Eigenpairs Nearest(Block basis, int count)
    {
        (Complex[] values, Dense vectors) = RayleighRitz.Solve(solver.Petsc, problem.Operator.Project(basis), problem.Mass.Project(basis));
        int[] nearest = [.. Sorting.By(values.Length, j => (values[j] - survey.Shift).Magnitude).Take(count)];
        return nearest.Length == count
            ? new Eigenpairs(Spans.Rows(values, 1, nearest), basis.Times(vectors.PickColumns(nearest)))
            : throw NotConverged();
    }

    /// <summary>
    /// What one more inverse iteration adds, or null if the residuals are small already. SLEPc's norm overlooks rough errors,
    /// which cost the eigenvalues digits, and PETSc options can make it accept anything.
    /// </summary>
    private Block? Corrections(Eigenpairs pairs)
    {
        Block errors = problem.Defect(pairs.Functions, pairs.Values);
        using Block loads = problem.Mass.Apply(pairs.Functions);
        bool AllSmall(double[] sizes, Func<int, double> scale) =>
            Array.TrueForAll(Spans.Sequence(pairs.Count), j => sizes[j] < WorstResidual * scale(j));
        double[] norms = loads.Norms();
        if (AllSmall(errors.Norms(), j => 0.3 * norms[j] * problem.Scale(pairs.Values[j])))
        {
            errors.Dispose();
            return null;
        }

        solver.Solve(errors);
        norms = Sizes(pairs.Functions);
        return AllSmall(Sizes(errors), j => norms[j]) ? errors : throw NotConverged();
    }

    /// <summary>Without any multiplier, whose constant is mere rounding and whose unit differs.</summary>
    private double[] Sizes(Block functions)
    {
        if (functions.Space.Constraints == 0)
            return functions.Norms();
        using Block loads = problem.Mass.Apply(functions);
        return loads.Norms();
    }
}
