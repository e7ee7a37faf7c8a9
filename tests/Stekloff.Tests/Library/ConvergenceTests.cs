using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

public class ConvergenceTests : Workspace
{
    private const string Sloshing = "problem.boundary.neumann=[\"left\", \"right\", \"bottom\"]";

    [Theory]
    [InlineData("updated")]
    [InlineData("fixed")]
    [InlineData("none")]
    public void MultilevelCorrectionConvergesAtTheOptimalOrder(string shift)
    {
        string[] domains = ["unit-square", "l-shape"];
        Solved[] results = SolveAll(
            2,
            domains.Select(domain =>
                Steklov(
                    domain,
                    "1",
                    16,
                    "method.name=multilevel-correction",
                    $"method.shift={shift}",
                    "method.refinements=4",
                    "eigenvalues.count=5"
                )
            )
        );
        foreach ((Solved solved, string domain) in results.Zip(domains))
        {
            Complex[] exact = Exact.Steklov(domain, "1");
            Complex[] before = Solved.ValuesOf(solved.Stages[^2]);
            for (int j = 0; j < 5; j++)
            {
                // The L-shape's odd eigenfunctions have the corner's singularity, which allows only order 4/3.
                double error = (solved.Values[j] - exact[j]).Magnitude;
                double order = Math.Log2((before[j] - exact[j]).Magnitude / error);
                Assert.InRange(order, domain == "l-shape" && j is 1 or 3 or 4 ? 1.3 : 1.93, 2.05);
                Assert.InRange((double)solved.Json["eigenvalues"]![j]!["errorEstimate"]!, error, 2 * error);
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void TheErrorFallsAtTwiceTheElementsOrder(int order)
    {
        Write("layered.geo", Geometries.LayeredDisk + "Mesh.ElementOrder = 5;");
        (JsonObject Definition, Complex[] Exact)[] problems =
        [
            (Scattering("disk", "4+4i", 32 / order / 2 * 2), Exact.Scattering("disk", "4+4i")),
            (Scattering("disk", "r < 0.5 ? 4+1i : 2", 16), Exact.Scattering("disk", "4+1i where r < 0.5; else 2")),
            (
                Case(
                    "problem.type=scattering",
                    "problem.index={\"core\": \"4+1i\", \"shell\": 2}",
                    "mesh.file=layered.geo"
                ),
                Exact.Scattering("disk", "4+1i where r < 0.5; else 2")
            ),
            (
                Steklov("unit-square", "0", 16, Sloshing),
                Exact.Steklov("unit-square; Neumann on left right bottom", "0")
            ),
            (Scattering("ball", "4", order == 1 ? 16 : 12), Exact.Scattering("ball", "4")),
        ];
        foreach ((JsonObject definition, Complex[] exact) in problems)
        {
            definition["element"] = new JsonObject { ["order"] = order };
            definition["method"] = new JsonObject { ["name"] = "multigrid-correction", ["refinements"] = 1 };
            Solved solved = Solve(definition, 2);
            double coarse = Solved
                .ValuesOf(solved.Stages[0])
                .Zip(exact, (value, limit) => (value - limit).Magnitude)
                .Max();
            Assert.True(
                Math.Log2(coarse / solved.ErrorFrom(exact)) > 2 * order - 0.35,
                $"{solved}: from {coarse} to {solved.ErrorFrom(exact)}"
            );
        }
    }

    [Fact]
    public void EveryMethodReachesTenDigitsOnTheDisk()
    {
        foreach (
            Solved solved in SolveAll(
                2,
                Methods.Select(method =>
                    Scattering(
                        "disk",
                        "4+4i",
                        12,
                        "element.order=6",
                        $"method.name={method}",
                        "method.refinements=1",
                        "eigenvalues.count=5"
                    )
                )
            )
        )
            solved.AssertNear(Exact.Scattering("disk", "4+4i"), 1e-10);
    }

    [Fact]
    public void EveryMethodRunsOnCurvedTetrahedra()
    {
        string mesh = Gmsh(Geometries.Ball, "ball.msh", "-order", "2");
        foreach (
            Solved solved in SolveAll(
                2,
                Methods.Select(method =>
                    Case(
                        "problem.type=scattering",
                        "problem.index=4+4i",
                        $"mesh.file={mesh}",
                        "element.order=2",
                        $"method.name={method}",
                        "method.refinements=1"
                    )
                )
            )
        )
            solved.AssertNear(Exact.Scattering("ball", "4+4i"), 2e-3);
    }

    [Fact]
    public void DirichletWallsAndVaryingCoefficientsMatchClosedForms()
    {
        // sin(mπx) sinh(mπy) on the square, and exp(r²) on the disk, for which Δu = (4 + 4r²) u and ∂u/∂ν = 2u.
        Complex[] walls = [.. Enumerable.Range(1, 3).Select(m => (Complex)(m * Math.PI / Math.Tanh(m * Math.PI)))];
        foreach (
            string[] method in Methods.Select(name =>
                new[] { $"method.name={name}", "method.refinements=1", "method.localRefinements=1", "element.order=5" }
            )
        )
        {
            Solved[] solved = SolveAll(
                2,
                [
                    Steklov(
                        "unit-square",
                        "0",
                        8,
                        [.. method, "problem.boundary.dirichlet=[\"left\", \"right\", 3]", "eigenvalues.count=3"]
                    ),
                    Steklov("disk", "4 + 4*(x^2 + y^2)", 12, [.. method, "eigenvalues.count=1"]),
                ]
            );
            solved[0].AssertNear(walls, 1e-8);
            solved[1].AssertNear([2], 1e-9);
        }
    }

    [Theory]
    [InlineData(2, 8)]
    [InlineData(3, 4)]
    public void MultigridIterationsStayBoundedInOrderAndLevel(int dimension, int highest)
    {
        string domain = dimension == 2 ? "l-shape" : "fichera";
        Solved[] solved = SolveAll(
            2,
            [
                .. Enumerable
                    .Range(1, highest)
                    .Select(order =>
                        Steklov(
                            domain,
                            "1",
                            dimension == 2 ? 8 : 4,
                            $"element.order={order}",
                            "method.name=two-grid",
                            $"method.refinements={4 - dimension}",
                            "eigenvalues.count=1"
                        )
                    ),
                Steklov(
                    domain,
                    "1",
                    8,
                    "method.name=two-grid",
                    $"method.refinements={(dimension == 2 ? 6 : 3)}",
                    "eigenvalues.count=1"
                ),
            ]
        );
        Assert.All(solved, result => Assert.InRange((int)result.Stages[^1]["iterations"]!, 1, 10));
        Assert.All(solved, result => Assert.Empty(result.Warnings));
    }

    [Theory]
    [InlineData("multigrid-correction")]
    [InlineData("multilevel-correction")]
    [InlineData("two-grid")]
    public void TooCoarseAMeshIsReportedAndNotTrusted(string method)
    {
        Finished run = TrySolve(
            Scattering(
                "square",
                "4+4i",
                4,
                "problem.wavenumber=3",
                "eigenvalues.count=8",
                $"method.name={method}",
                "method.refinements=3"
            ),
            2
        );
        Assert.Equal(3, run.Status);
        Assert.Contains("coarse mesh is too coarse", run.Errors);
        Assert.Contains("doubtful", run.Output);
        Assert.False((bool)LastResult().Json["trusted"]!);
    }

    [Fact]
    public void AnUnresolvedWavelengthEarnsAWarning() =>
        Assert.Contains(
            "nodes to a wavelength",
            Solve(Scattering("square", "4", 8, "problem.wavenumber=10")).Warnings.Single()
        );

    [Fact]
    public void MultigridThatFailsFallsBackOnFactorisation()
    {
        JsonObject definition = Scattering("l-shape", "4+4i", 32, "method.name=two-grid");
        Solved iterated = Solve(definition, 2);
        Solved factorised = Solve(definition, 2, "--", "-ksp_max_it", "1");
        Assert.Empty(iterated.Warnings);
        Assert.Contains(factorised.Warnings, warning => warning.Contains("was factorised"));
        factorised.AssertNear(iterated.Values, 1e-9);
    }
}
