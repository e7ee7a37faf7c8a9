using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

public class AdaptiveTests : Workspace
{
    [Theory]
    [InlineData("l-shape", "4", "residual")]
    [InlineData("slit", "4+4i", "residual")]
    [InlineData("slit", "4", "edge")]
    public void LinearElementsRegainTheOptimalRate(string domain, string index, string indicator)
    {
        // The second eigenfunction is the singular one: uniform meshes give a slope of 2/3 or 1/2.
        Solved solved = Solve(
            Scattering(
                domain,
                index,
                8,
                "method.name=adaptive",
                $"method.indicator={indicator}",
                "method.maxUnknowns=12000",
                "eigenvalues.first=2",
                "eigenvalues.count=1"
            )
        );
        Complex exact = Exact.Scattering(domain, index)[1];
        JsonNode early = solved.Stages.First(stage => (long)stage["unknowns"]! > 600);
        JsonNode last = solved.Stages[^1];
        double Error(JsonNode stage) => (Solved.ValuesOf(stage)[0] - exact).Magnitude;
        Assert.InRange(
            Math.Log(Error(early) / Error(last)) / Math.Log((double)last["unknowns"]! / (double)early["unknowns"]!),
            0.9,
            1.15
        );
        Assert.InRange(solved.Unknowns, 9000, 12000);
        Assert.InRange(solved.Estimates[0], Error(last), 10 * Error(last));
    }

    [Fact]
    public void TheMeshesDoNotDependOnTheRanksAndStayBalanced()
    {
        JsonObject[] cases =
        [
            Scattering("slit", "4+4i", 4, "method.name=adaptive", "element.order=2", "method.maxUnknowns=2500"),
            // The count cuts a double eigenvalue in two, so a basis chosen by the partition would show.
            Steklov("disk", "0", 4, "method.name=adaptive", "eigenvalues.count=2", "method.maxUnknowns=600"),
            Scattering(
                "fichera",
                "4",
                2,
                "method.name=adaptive",
                "eigenvalues.count=3",
                "method.theta=0.5",
                "method.maxUnknowns=900"
            ),
            Case(
                "problem.type=scattering",
                "problem.index=4",
                $"mesh.file={Gmsh(Geometries.LShape, "l.msh")}",
                "method.name=auto",
                "method.tolerance=1e-6"
            ),
        ];
        static long[] Sizes(Solved solved) => [.. solved.Stages.Select(stage => (long)stage["unknowns"]!)];
        Solved[] alone = SolveAll(1, cases);
        foreach (
            (Solved shared, Solved reference) in SolveAll(2, cases).Zip(alone).Concat(SolveAll(3, cases).Zip(alone))
        )
        {
            Assert.Equal(Sizes(reference), Sizes(shared));
            shared.AssertNear(reference.Values, 1e-9);
            double[] cells = [.. shared.Json["cellsPerRank"]!.AsArray().Select(count => (double)count!)];
            Assert.True(cells.Max() <= 1.2 * cells.Average(), $"{shared}: {string.Join(", ", cells)}");
        }
    }

    [Fact]
    public void AToleranceEndsTheStepsAtAnyOrder()
    {
        Solved[] solved = SolveAll(
            2,
            [
                Steklov(
                    "l-shape",
                    "1",
                    4,
                    "method.name=adaptive",
                    "element.order=3",
                    "method.tolerance=1e-6",
                    "method.theta=0.5"
                ),
                Scattering(
                    "ball",
                    "4",
                    2,
                    "method.name=adaptive",
                    "element.order=2",
                    "method.tolerance=3e-2",
                    "method.theta=0.5"
                ),
            ]
        );
        solved[0].AssertHonest(Exact.Steklov("l-shape", "1"), 1e-6, 1e-9);
        solved[1].AssertHonest(Exact.Scattering("ball", "4"), 3e-2, 1e-12);
    }
}
