using Stekloff.Fem;
using Stekloff.Interop;

namespace Stekloff.UnitTests.Interop;

public class KrylovTests
{
    private const int Size = 6;

    [Theory]
    [InlineData(nameof(KrylovMethod.ConjugateGradients), false)]
    [InlineData(nameof(KrylovMethod.Gmres), false)]
    [InlineData(nameof(KrylovMethod.Minres), true)]
    public void ThreeDistinctEigenvaluesTakeThreeIterations(string method, bool isComplexBuild)
    {
        double[] solution = new double[Size];
        KrylovOutcome outcome = Solve(
            new Diagonal(row => 1 + row % 3),
            Enum.Parse<KrylovMethod>(method),
            isComplexBuild,
            solution
        );
        Assert.Equal(new KrylovOutcome(Converged: true, Iterations: 3), outcome);
        Assert.Equal([6.0, 3, 2, 6, 3, 2], solution.Select(x => Math.Round(x, 10)));
    }

    [Fact]
    public void AnExceptionInTheOperatorReachesTheCaller() =>
        Assert.Throws<TimeoutException>(() =>
            Solve(new Diagonal(_ => throw new TimeoutException()), KrylovMethod.Gmres, false, new double[Size])
        );

    private static unsafe KrylovOutcome Solve(
        Diagonal system,
        KrylovMethod method,
        bool isComplexBuild,
        double[] solution
    )
    {
        Petsc petsc = OneRank.Session.Runtime.PetscFor(isComplexBuild);
        fixed (
            double* right = Arrays.Of(Size, _ => 6.0),
                sought = solution
        )
            return Krylov.SolveReal(petsc, OneRank.World, system, method, 1e-10, 50, Size, right, sought);
    }

    private sealed unsafe class Diagonal(Func<int, double> entry) : IShellSystem
    {
        public void Multiply(double* input, double* output)
        {
            for (int row = 0; row < Size; row++)
                output[row] = entry(row) * input[row];
        }

        public void Precondition(double* input, double* output) =>
            new Span<double>(input, Size).CopyTo(new Span<double>(output, Size));
    }
}
