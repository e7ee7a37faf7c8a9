using Stekloff.Algebra;
using Stekloff.Methods;
using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Problems.Maxwell;

public class MaxwellTermTests
{
    [Theory]
    [InlineData("unit-square")]
    [InlineData("l-shape")]
    [InlineData("unit-cube")]
    public void TheMatrixAndTheStrainsGiveOneForm(string domain)
    {
        using MethodRun run = Samples.Run($"problem.type=maxwell mesh.domain={domain} mesh.cells=2 method.name=direct");
        using Block functions = Samples.Noise(run.Coarse.Space, 3);
        Dense byMatrix = run.Problem.Operator.Project(functions);
        Near.Equal(byMatrix.Entries, run.Coarse.Space.ProjectPrecisely(run.Problem.Operator, functions).Entries, 1e-11);
    }

    [Fact]
    public void TheSquaresEigenvaluesAreSumsOfSquares() =>
        Near.Equal(
            new[] { 1, 1, 2, 4 }.Select(sum => (Complex)(sum * Math.PI * Math.PI)),
            Samples.Solve(new Direct(), "problem.type=maxwell mesh.domain=unit-square mesh.cells=4 element.order=4"),
            1e-4
        );
}
