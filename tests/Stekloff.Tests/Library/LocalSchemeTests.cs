using System.Text.Json.Nodes;
using CsCheck;
using Stekloff.Methods.Parts;

namespace Stekloff.Tests.Library;

public class LocalSchemeTests : Workspace
{
    [Fact]
    public void FourRanksCorrectTheFourCornersOfTheCrossAtOnce()
    {
        JsonObject cross = Scattering(
            "cross",
            "4+4i",
            48,
            "method.name=local",
            "method.refinements=1",
            "method.localRefinements=3"
        );
        Solved alone = Solve(cross);
        Solved together = Solve(cross, 4);
        together.AssertNear(alone.Values, 1e-9);
        Assert.Equal(
            [0, 1, 2, 3],
            together.Regions.Select(region => (int)region["ranks"]!.AsArray().Single()!).Order()
        );
        Assert.True(
            together.Regions.Max(region => (double)region["startSeconds"]!)
                < together.Regions.Min(region => (double)region["endSeconds"]!)
        );
        Assert.Equal(
            ["[-0.5,-0.5]", "[-0.5,0.5]", "[0.5,-0.5]", "[0.5,0.5]"],
            together.Regions.Select(region => region["center"]!.ToJsonString()).Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [InlineData("l-shape", 49665, 48896)]
    [InlineData("slit", 66177, 65152)]
    public void DefaultRegionsHaveThePapersUnknowns(string domain, long mesoscopic, long local)
    {
        Solved solved = Solve(Scattering(domain, "4", 64, "method.name=local", "method.localRefinements=1"), 2);
        Assert.Equal((mesoscopic, local), ((long)solved.Json["unknowns"]!, (long)solved.Regions.Single()["unknowns"]!));
        Assert.Equal("[0,1]", solved.Regions.Single()["ranks"]!.ToJsonString());
    }

    [Theory]
    [InlineData("two-grid")]
    [InlineData("two-grid-definite")]
    public void RegionsMayTouchOverlapOrCoverEverything(string scheme)
    {
        JsonObject With(string regions) =>
            Scattering(
                "slit",
                "4",
                32,
                "method.name=local",
                $"method.base={scheme}",
                "method.refinements=1",
                "method.localRefinements=2",
                $"method.regions={regions}"
            );
        Solved[] solved = SolveAll(
            3,
            [
                With("""[{ "center": [0, 0], "halfWidth": 0.2 }, { "center": [0.4, 0], "halfWidth": 0.2 }]"""),
                With(
                    """
                    [{ "center": [0, 0], "halfWidth": 0.3 }, { "center": [0.1, 0.1], "halfWidth": 0.3 },
                     { "center": [0, 0], "halfWidth": 0.3 }]
                    """
                ),
                With("""[{ "center": [0, 0], "halfWidth": 5 }]"""),
                Scattering("slit", "4", 32, $"method.name={scheme}", "method.refinements=3"),
            ]
        );
        Assert.Equal([2, 1, 1], solved[..3].Select(result => result.Regions.Length));
        solved[2].AssertNear(solved[3].Values, 1e-9);

        // The singular second eigenvalue converges like h, so two local refinements should remove about three quarters
        // of its error.
        double exact = Exact.Scattering("slit", "4")[1].Real;
        Assert.All(solved[..2], result =>
            Assert.InRange(
                (exact - result.Values[1].Real) / (exact - Solved.ValuesOf(result.Stages[1])[1].Real),
                0.24,
                0.3
            )
        );
    }

    [Fact]
    public void RegionsFollowReentrantEdgesIn3D()
    {
        Solved[] solved = SolveAll(
            2,
            [
                Steklov("fichera", "1", 8, "method.name=local", "method.refinements=1", "method.localRefinements=1"),
                Steklov("fichera", "1", 8, "method.name=two-grid", "method.refinements=2"),
            ]
        );
        Assert.Single(solved[0].Regions);

        // The spaces are nested, so each definite eigenvalue lies between those of the two uniform meshes.
        Assert.All(Enumerable.Range(0, 4), j =>
            Assert.InRange(
                solved[0].Values[j].Real,
                solved[1].Values[j].Real,
                Solved.ValuesOf(solved[0].Stages[1])[j].Real - 1e-6
            )
        );
    }

    [Fact]
    public void RanksAreAssignedEvenly() =>
        Gen.Select(Gen.Long[1, 1000].Array[1, 12], Gen.Int[1, 20])
            .Sample(
                (sizes, ranks) =>
                {
                    int[][] assigned = Region.AssignRanks(sizes, ranks);
                    double[] rightSides =
                    [
                        .. Enumerable
                            .Range(0, ranks)
                            .Select(rank =>
                                sizes
                                    .Select(
                                        (size, r) => assigned[r].Contains(rank) ? (double)size / assigned[r].Length : 0
                                    )
                                    .Sum()
                            ),
                    ];
                    Assert.All(assigned, Assert.NotEmpty);
                    Assert.All(rightSides, load => Assert.True(load > 0));
                    Assert.Equal(Math.Max(ranks, sizes.Length), assigned.Sum(group => group.Length));
                    Assert.True(
                        ranks < sizes.Length
                            ? rightSides.Max() - rightSides.Min() <= sizes.Max()
                            : sizes
                                .Select(
                                    (size, r) =>
                                        assigned[r].Length == 1
                                        || size / (assigned[r].Length - 1.0) >= rightSides.Max() - 1e-9
                                )
                                .All(fair => fair)
                    );
                },
                seed: "0000000000c1",
                iter: 300,
                threads: 1
            );
}
