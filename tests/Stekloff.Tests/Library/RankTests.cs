using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

public class RankTests : Workspace
{
    [Fact]
    public void EveryMethodGivesTheSameOnAnyNumberOfRanks()
    {
        string mesh = Gmsh(Geometries.LShape, "l.msh");
        JsonObject[] cases =
        [
            .. Methods.SelectMany(method =>
                new[]
                {
                    Case(
                        "problem.type=scattering",
                        "problem.index=4+4i",
                        $"mesh.file={mesh}",
                        $"method.name={method}",
                        "method.refinements=2",
                        "method.localRefinements=1"
                    ),
                    Scattering(
                        "cross",
                        "4",
                        24,
                        $"method.name={method}",
                        "method.refinements=1",
                        "method.localRefinements=1"
                    ),
                }
            ),
            Scattering(
                "fichera",
                "1+x*y+0.5i",
                4,
                "element.order=2",
                "method.name=local",
                "method.refinements=1",
                "method.localRefinements=1",
                "eigenvalues.count=1"
            ),
            Steklov("disk", "1", 8, "element.order=3", "method.name=multigrid-correction"),
            Steklov(
                "unit-square",
                "0",
                8,
                "element.order=2",
                "method.name=local",
                "problem.boundary.dirichlet=[\"left\"]",
                "eigenvalues.count=2"
            ),
            // More ranks than cells.
            Scattering("square", "4+4i", 1),
            Steklov("unit-square", "1", 1, "element.order=5", "method.name=two-grid", "method.refinements=2"),
            Steklov("unit-square", "1", 1, "element.order=5", "method.name=multigrid-correction"),
        ];
        Solved[] alone = SolveAll(1, cases);
        foreach (int ranks in (int[])[2, 3, 5])
        {
            foreach ((Solved shared, Solved reference) in SolveAll(ranks, cases).Zip(alone))
            {
                shared.AssertNear(reference.Values, 1e-9);
                Assert.Equal((long)reference.Json["unknowns"]!, (long)shared.Json["unknowns"]!);
            }
        }
    }

    [Fact]
    public void CellsAreSharedEvenlyEvenFromATinyInputMesh()
    {
        long[] cells =
        [
            .. Solve(Steklov("unit-square", "1", 1, "mesh.refinements=6"), 3).Json["cellsPerRank"]!
                .AsArray()
                .Select(count => (long)count!),
        ];
        Assert.Equal(2 * 64 * 64, cells.Sum());
        Assert.All(cells, count => Assert.InRange(count, 2400, 3000));
    }
}
