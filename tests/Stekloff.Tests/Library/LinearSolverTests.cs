using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

public class LinearSolverTests : Workspace
{
    [Theory]
    [InlineData("multigrid", 1)]
    [InlineData("multigrid", 3)]
    [InlineData("petsc", 2)]
    public void AnIterationGivesWhatAFactorisationDoes(string solver, int ranks)
    {
        JsonObject[] Cases(string linear) =>
            [
                Scattering("disk", "4+4i", 48, "method.name=direct", $"solver.linear={linear}"),
                Scattering("ball", "4", 4, "method.name=direct", "element.order=3", $"solver.linear={linear}"),
                Scattering("slit", "4+4i", 16, "method.name=multigrid-correction", $"solver.linear={linear}"),
                Scattering("square", "4+4i", 16, "method.name=multilevel-correction", $"solver.linear={linear}"),
            ];
        Solved[] solved = SolveAll(ranks, [.. Cases("factorisation"), .. Cases(solver)]);
        foreach ((Solved factorised, Solved iterated) in solved.Zip(solved[(solved.Length / 2)..]))
        {
            Solved.AssertClose(factorised.Values, iterated.Values, 1e-7);
            Assert.Empty(iterated.Warnings);
            Assert.NotNull(iterated.Argument);
        }
    }

    [Fact]
    public void AnIterationKeepsTheModeOfAPinhole()
    {
        var scene = new RoundScene(1, 4, new RoundBody(2, 0, [0.01, 1], [new Complex(2, 1)]));
        Write("scene.geo", scene.Geometry());
        Solved solved = Solve(scene.Case("scene.geo"), 2, "--set", "solver.linear=multigrid");
        Assert.Null(scene.Fault(solved, out _));
    }

    [Fact]
    public void PetscsOptionsChooseItsSolver()
    {
        JsonObject definition = Scattering("disk", "4+4i", 24, "method.name=direct", "solver.linear=petsc");
        Finished run = TrySolve(definition, 2, "--", "-pc_type", "jacobi", "-ksp_type", "bcgs", "-ksp_view").Expect(0);
        Assert.Contains("type: jacobi", run.Output + run.Errors);
        Assert.Contains("type: bcgs", run.Output + run.Errors);
        Assert.Empty(LastResult().Warnings);
        LastResult().AssertNear(Exact.Scattering("disk", "4+4i"), 2e-2);
    }

    [Fact]
    public void APreconditionerWithoutItsMatrixNamesTheKey() =>
        TrySolve(Scattering("disk", "4+4i", 16, "method.name=two-grid"), 1, "--", "-pc_type", "lu")
            .Expect(2, "Set solver.linear to petsc");

    [Fact]
    public void ASolverThatDoesNotConvergeIsReplacedWithAWarning()
    {
        JsonObject definition = Scattering("disk", "4+4i", 16, "method.name=two-grid", "solver.linear=petsc");
        Solved solved = Solve(definition, 1, "--", "-pc_type", "none", "-ksp_max_it", "2");
        Assert.Contains(solved.Warnings, warning => warning.Contains("did not converge"));
        solved.AssertNear(Exact.Scattering("disk", "4+4i"), 2e-2);
    }

    [Theory]
    [InlineData("steklov", "cholesky", "solver.linear")]
    [InlineData("maxwell", "petsc", "Use auto or factorisation")]
    public void ASolverThatCannotServeIsRefused(string type, string solver, string message) =>
        TrySolve(Case($"problem.type={type}", "mesh.domain=unit-square", $"solver.linear={solver}"), 2)
            .Expect(2, message);
}
