using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Problems;
using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>Eigenpairs as a coarse function plus a combination of the border's real columns.</summary>
/// <param name="Overlaps">
/// On the diagonal, how much of each new function the old ones span; off it, how much old i went into new j.
/// </param>
internal sealed record BorderedPairs(
    Complex[] Values,
    Block CoarseParts,
    Dense BorderWeights,
    Dense Overlaps,
    bool Converged
);

/// <summary>
/// The eigenproblem on the coarse space plus a few fine functions: the sparse coarse pencil with a thin dense border.
/// Davidson's method solves it with coarse solves alone, on a real basis that carries over from level to
/// level. Collective throughout.
/// </summary>
internal sealed class BorderedEigenproblem : IDisposable
{
    /// <summary>Several times the usual number. More mean that the functions have been lost.</summary>
    private const int MostSteps = 30;

    /// <summary>A level starts afresh if the basis has more parts, since each step's work grows with them.</summary>
    private const int MostParts = 6;

    /// <summary>A shift keeps this far from the middle of its group, relatively, which may be an eigenvalue.</summary>
    private const double Clearance = 0.0137;

    /// <summary>A unit direction whose new part has a smaller squared length adds only rounding.</summary>
    private const double LeastNewSquare = 1e-14;

    /// <summary>One that a second orthogonalisation shortens below this was rounding too.</summary>
    private const double LeastKeptSquare = 0.01;

    private readonly Job _job;
    private readonly Problem _problem;

    /// <summary>For the coarse pencil, at a shift in each group of eigenvalues.</summary>
    private readonly List<ILinearSolver> _preconditioners = [];

    /// <summary>Orthonormal real coarse functions. The first part spans the coarse eigenfunctions.</summary>
    private readonly List<Part> _parts = [];

    private BorderedEigenproblem(Job job, Problem problem)
    {
        _job = job;
        _problem = problem;
    }

    /// <summary>Prepares to follow some coarse eigenpairs.</summary>
    public static BorderedEigenproblem Around(Job job, Problem problem, Eigenpairs coarse)
    {
        var eigenproblem = new BorderedEigenproblem(job, problem);
        Complex[] values = coarse.Values;
        foreach (
            List<int> group in Indices.Clusters(values.Length, (i, j) =>
                (values[i] - values[j]).Magnitude < problem.Reach
            )
        )
        {
            Complex middle = group.Aggregate(Complex.Zero, (sum, j) => sum + values[j]) / group.Count;
            Form shifted = problem.Shifted(middle - Clearance * problem.Scale(middle));
            if (LinearSolvers.Coarse(job, coarse.Functions.Space, shifted) is ILinearSolver solver)
                eigenproblem._preconditioners.Add(solver);
        }
        eigenproblem.Expand(coarse.Functions);
        return eigenproblem;
    }

    /// <summary>The eigenpairs that continue the old ones, in the same order, on the space with this border.</summary>
    /// <param name="tolerance">On the relative change of each eigenvalue in one step.</param>
    public BorderedPairs Solve(Level level, Block border, Block oldCoarseParts, double tolerance)
    {
        Space coarse = oldCoarseParts.Space;
        Coupling coupling;
        using (_job.Begin("project", level.Space.Unknowns))
        {
            coupling = Couple(level, border.RealView, coarse);
            if (!_problem.IsNested)
                MatchFirstPartTo(level);
        }

        using Phase phase = _job.Begin("eigensolve", coarse.Unknowns);
        using Block borderA = coupling.A;
        using Block borderB = coupling.B;
        if (_parts.Count > MostParts)
            Restart(oldCoarseParts);

        // Scaled to unit size, the small corrections cost the projected pencil no accuracy.
        Dense scales = coupling.Gram.ScaledOrthonormaliser(Dense.Dependent);
        Complex[] previous = [];
        for (int step = 0; ; step++)
        {
            using Block basis = Block.Join(_parts.ConvertAll(part => part.Basis));
            using Block a = Block.Join(_parts.ConvertAll(part => part.A));
            using Block b = Block.Join(_parts.ConvertAll(part => part.B));
            Dense Project(Block rightSides, Block borderRightSides, Dense end) =>
                Dense.Bordered(
                    FromLowerHalf(basis.Dot(rightSides)),
                    basis.Dot(borderRightSides) * scales,
                    scales.Transposed() * end * scales
                );
            Dense projectedB = Project(b, borderB, coupling.EndB);
            Dense old = basis.Dot(oldCoarseParts);
            (Complex[] values, Dense vectors) = RayleighRitz.Solve(Project(a, borderA, coupling.EndA), projectedB);
            (values, vectors, Dense overlaps) = RitzSuccessors.Pick(
                _problem,
                values,
                vectors,
                projectedB,
                Dense.Of(vectors.Rows, old.Columns, (i, j) => i < old.Rows ? old[i, j] : 0)
            );

            Dense inside = vectors.RowRange(0, basis.Columns);
            Dense weights = scales * vectors.RowRange(basis.Columns, scales.Columns);
            bool converged =
                step > 0
                && Indices.All(values.Length, j =>
                    (values[j] - previous[j]).Magnitude < tolerance * _problem.Scale(values[j])
                );
            if (!converged && step < MostSteps)
            {
                Dense negated = Dense.Diagonal(values.Length, j => -values[j]);
                using Block residuals = a.Times(inside);
                residuals.Add(borderA, weights);
                residuals.Add(b, inside * negated);
                residuals.Add(borderB, weights * negated);
                previous = values;
                if (ExpandBy(residuals))
                    continue;
                converged = true;
            }
            return new BorderedPairs(values, basis.Times(inside, _problem.IsComplex), weights, overlaps, converged);
        }
    }

    /// <summary>Shrinks the basis to the coarse eigenfunctions and these.</summary>
    public void Restart(Block coarseParts)
    {
        _parts[1..].ForEach(part => part.Dispose());
        _parts.RemoveRange(1, _parts.Count - 1);
        Expand(coarseParts);
    }

    public void Dispose()
    {
        _parts.ForEach(part => part.Dispose());
        _preconditioners.ForEach(solver => solver.Dispose());
    }

    /// <summary>Earlier parts' right-hand sides are the more exact; see <see cref="MatchFirstPartTo"/>.</summary>
    private static Dense FromLowerHalf(Dense matrix) =>
        Dense.Of(matrix.Rows, matrix.Rows, (i, j) => matrix[Math.Max(i, j), Math.Min(i, j)]);

    /// <summary>A and B between real fine functions and the coarse space, and among those functions.</summary>
    private Coupling Couple(Level level, Block functions, Space coarse)
    {
        (Block RightSides, Dense End) Restricted(Form form)
        {
            using Block rightSides = form.Apply(functions);
            return (level.Restrict(rightSides, coarse), functions.Dot(rightSides));
        }
        (Block a, Dense endA) = Restricted(_problem.Operator);
        if (_problem.IsComplex)
        {
            (Block imaginary, Dense endImaginary) = Restricted(_problem.Operator.ImaginaryPart);
            using Block real = a;
            using Block used = imaginary;
            a = real.Times(Dense.Identity(real.Columns), isComplex: true);
            a.Add(imaginary, Dense.Diagonal(real.Columns, _ => Complex.ImaginaryOne));
            endA += Complex.ImaginaryOne * endImaginary;
        }
        (Block b, Dense endB) = Restricted(_problem.Mass);
        return new Coupling(a, b, endA, endB, functions.Dot(functions));
    }

    /// <summary>
    /// With curvature or varying coefficients, the coarse matrices differ from the restricted fine ones by the coarse
    /// error. That matters only for the eigenfunctions' own large coarse parts, so their right-hand sides come from the
    /// fine level.
    /// </summary>
    private void MatchFirstPartTo(Level level)
    {
        Part first = _parts[0];
        using Block fine = level.Prolong(first.Basis);
        Coupling exact = Couple(level, fine, first.Basis.Space);
        first.A.Dispose();
        first.B.Dispose();
        _parts[0] = new Part(first.Basis, exact.A, exact.B);
    }

    private bool ExpandBy(Block residuals)
    {
        bool grew = false;
        foreach (ILinearSolver solver in _preconditioners)
        {
            using Block directions = residuals.Copy();
            solver.Solve(directions);
            grew |= Expand(directions);
        }
        return grew;
    }

    private bool Expand(Block directions)
    {
        double[] norms = directions.Norms();
        Block fresh = directions.Times(Dense.Diagonal(norms.Length, j => norms[j] > 0 ? 1 / norms[j] : 0)).RealView;
        for (int pass = 0; pass < 2; pass++)
        {
            using Block old = fresh;
            foreach (Part part in _parts)
                old.Add(part.Basis, -1 * part.Basis.Dot(old));
            fresh = old.Times(old.Dot(old).Orthonormaliser(pass == 0 ? LeastNewSquare : LeastKeptSquare));
        }
        if (fresh.Columns == 0)
            return false;
        using Block typed = fresh.Times(Dense.Identity(fresh.Columns), _problem.IsComplex);
        _parts.Add(new Part(fresh, _problem.Operator.Apply(typed), _problem.Mass.Apply(fresh)));
        return true;
    }

    private sealed record Coupling(Block A, Block B, Dense EndA, Dense EndB, Dense Gram);

    private sealed record Part(Block Basis, Block A, Block B) : IDisposable
    {
        public void Dispose()
        {
            Basis.Dispose();
            A.Dispose();
            B.Dispose();
        }
    }
}
