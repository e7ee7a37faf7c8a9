using Stekloff.Algebra;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// Carries eigenpairs from one pencil to another on the same space, each in its own column. A step is halved until
/// every function is much like its predecessor. Only boundary values are compared, and those stay smooth through a
/// pole. Collective throughout.
/// </summary>
/// <param name="pencilAt">The pencil a share of the way along, from 0 to 1.</param>
/// <param name="branches">How many of the pairs are branches, if the rest are only their companions.</param>
internal sealed class Homotopy(Job job, Func<double, Pencil> pencilAt, double tolerance, int? branches = null)
{
    /// <summary>
    /// Branches that a thousandth of the way cannot tell apart meet there, and have no successors of their own.
    /// </summary>
    private const double ShortestStep = 1.0 / 1024;

    /// <summary>An eigenvalue whose quotient moves by this share of its size may be near a pole.</summary>
    private const double Leap = 0.3;

    /// <summary>Null if the branches were lost.</summary>
    public Eigenpairs? Carry(Eigenpairs pairs) => Walk(pairs, 0, 1);

    private Eigenpairs? Walk(Eigenpairs old, double from, double to)
    {
        if (Step(pencilAt(to), old) is Eigenpairs next)
            return next;
        if (to - from <= ShortestStep)
            return null;
        using Eigenpairs? half = Walk(old, from, (from + to) / 2);
        return half is null ? null : Walk(half, (from + to) / 2, to);
    }

    private Eigenpairs? Step(Pencil pencil, Eigenpairs old)
    {
        using var eigensolver = Eigensolver.On(job, pencil, old.Functions.Space, isWarm: true);
        Eigenpairs guesses = old with { Values = Predict(eigensolver, pencil, old) };
        Eigenpairs? next = eigensolver.Continue(guesses, tolerance, branches);
        if (next is not null && Tracker.Continues(pencil, old, next, branches))
            return next;
        next?.Dispose();
        return null;
    }

    /// <summary>The Rayleigh quotients of the old functions.</summary>
    private Complex[] Predict(Eigensolver eigensolver, Pencil pencil, Eigenpairs old)
    {
        using Phase phase = job.Begin("follow");
        using Block actions = pencil.Operator.Apply(old.Functions);
        Dense energies = old.Functions.Dot(actions, conjugate: true);
        double[] squares = pencil.Mass.SquaredNorms(old.Functions);
        Complex[] values = Arrays.Of(old.Count, j => energies[j, j] / squares[j]);
        int[] leaping = Indices.Where(branches ?? old.Count, j =>
            !Tracker.AreWithin(Leap, pencil, values[j], old.Values[j])
        );
        if (leaping.Length > 0)
        {
            Complex[] inverse = eigensolver.InverseQuotients(old.Functions);
            Array.ForEach(leaping, j => values[j] = inverse[j]);
        }
        return pencil.IsComplex ? values : Array.ConvertAll(values, value => (Complex)value.Real);
    }
}
