using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Problems;
using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>
/// The fine source problems of all the schemes. Each is solved for the correction e to a coarser function u, which has
/// the same right-hand side in every scheme: L e = μBu − Au. Only L differs. Collective throughout.
/// </summary>
internal sealed class SourceProblems(Job job, Problem problem, Level coarse) : IDisposable
{
    /// <summary>
    /// In the pencil's units. With an eigenvalue nearer zero, solving with A magnifies that mode's error too much.
    /// </summary>
    private const double LeastClearance = 0.04;

    /// <summary>How far a cluster is lifted: more than its error, and less than the gap to the next.</summary>
    private const double RelativeLift = 0.03;

    /// <summary>Eigenvalues within this share of the lift are lifted together.</summary>
    private const double ClusterWidth = 0.3;

    /// <summary>
    /// The σ to choose from, in the pencil's units: either side of zero, and short of the next eigenvalue.
    /// </summary>
    private static readonly double[] OtherShifts = [-0.5, -0.3, 0.3, 0.5];

    public ILevelSolver Solver { get; } = LinearSolvers.OnLevels(job, coarse, problem.Definite!);

    /// <summary>
    /// A itself, as in the papers, unless an eigenvalue is near zero; then A − σB for a σ that none is near.
    /// </summary>
    public static Form RegularOperator(Job job, Spectrum spectrum, Space coarse)
    {
        Pencil problem = spectrum.Selection.Pencil;
        Complex[] known = [.. spectrum.Pairs.Values, .. spectrum.Surroundings.Others];
        if (spectrum.Selection.Target is not null || spectrum.Selection.KeepsColumns)
        {
            using Spectrum nearZero = Eigensolver.Solve(job, coarse, new Selection(problem, 0, 1, Complex.Zero));
            known = [.. known, .. nearZero.Pairs.Values, .. nearZero.Surroundings.Others];
        }
        double Clearance(double shift) => known.Min(value => (value - shift).Magnitude);
        bool isRegular = Clearance(0) > LeastClearance * problem.Unit;
        return problem.Shifted(isRegular ? 0 : OtherShifts.Select(shift => shift * problem.Unit).MaxBy(Clearance));
    }

    /// <summary>The corrections on a level to eigenpairs from a coarser one.</summary>
    public Block Correct(Level level, Form source, Eigenpairs pairs, double tolerance) =>
        Solver.Solve(level, source, () => Defect(level, pairs), tolerance);

    /// <summary>
    /// The corrections that shifted inverse iteration makes, each cluster with the shift of its first member. A − σB is
    /// nearly singular on the cluster, so a term of low rank lifts it there, which leaves the span of u + e as it is.
    /// </summary>
    /// <param name="coarseValues">The same eigenvalues on the coarse level.</param>
    public Block CorrectShifted(
        Level level,
        Eigenpairs pairs,
        Complex[] shifts,
        Complex[] coarseValues,
        double tolerance
    )
    {
        var corrections = new Block(level.Space, pairs.Count, problem.IsComplex);
        double Lift(int j) => RelativeLift * problem.Scale(coarseValues[j]);
        foreach (
            List<int> cluster in Indices.Clusters(pairs.Count, (i, j) =>
                (coarseValues[i] - coarseValues[j]).Magnitude < ClusterWidth * Lift(i)
            )
        )
        {
            using Eigenpairs members = pairs.Pick([.. cluster]);
            using Block functions = level.Prolong(members.Functions);
            using Block rightSides = problem.Mass.Apply(functions);

            // For a symmetric G, conj(G) (G conj(G))⁻¹ is its inverse, and the bracket is Hermitian.
            Dense gram = functions.Dot(rightSides);
            Dense root = (gram * gram.Adjoint()).Orthonormaliser(0);
            Dense inverse = gram.Adjoint() * root * root.Adjoint();
            double lift = Lift(cluster[0]);
            var deflation = new Deflation(rightSides, lift * inverse, problem.Shifted(coarseValues[cluster[0]] - lift));
            using Block solved = Solver.Solve(
                level,
                problem.Shifted(shifts[cluster[0]]),
                () => Defect(level, members),
                tolerance,
                deflation
            );
            corrections.Add(solved, Dense.Identity(pairs.Count).PickColumns(cluster).Transposed());
        }

        // Near a pole these are almost coarse functions. Only what the coarse space lacks should border it.
        using Block energies = problem.Definite!.Apply(corrections);
        using Block coarseParts = Solver.Solve(
            coarse,
            problem.Definite!,
            () => level.Restrict(energies, coarse.Space),
            tolerance: 1
        );
        using Block prolonged = level.Prolong(coarseParts);
        corrections.Add(prolonged, -1);
        return corrections;
    }

    public void Dispose() => Solver.Dispose();

    private Block Defect(Level level, Eigenpairs pairs)
    {
        using Phase phase = job.Begin("project", level.Space.Unknowns);
        using Block functions = level.Prolong(pairs.Functions);
        return problem.Defect(functions, pairs.Values);
    }
}
