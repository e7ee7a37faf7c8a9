using CsCheck;
using Stekloff.Fem;
using Stekloff.Fem.Meshes;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class BisectionTests
{
    [Fact]
    public void RandomCutsKeepTheMeasuresAndCloseToAConformingMesh() =>
        Gen.Select(Gen.OneOfConst("l-shape", "cross", "fichera"), Gen.Int)
            .Sample(
                (name, seed) =>
                {
                    Mesh coarse = Shaken(Coarsest(name), seed);
                    var bisection = new Bisection(coarse, new bool[coarse.VertexCount]);
                    var random = new Random(seed);
                    for (int cut = 0; cut < 20; cut++)
                        bisection.Cut(random.Next(bisection.CellCount));
                    bisection.Close();
                    Mesh fine = bisection.Finish().Mesh;
                    Assert.True(fine.CellCount >= coarse.CellCount + 20);
                    AssertSameBodyAndConforming(coarse, fine, 1e-12);
                },
                seed: "0000000000b2",
                iter: 30,
                threads: 1
            );

    [Fact]
    public void TheLineagePlacesEachChildInItsParent()
    {
        Mesh coarse = Shaken(Coarsest("unit-cube"), 1);
        var bisection = new Bisection(coarse, new bool[coarse.VertexCount]);
        for (int cut = 0; cut < 6; cut++)
            bisection.Cut(0);
        bisection.Close();
        (Mesh fine, Lineage lineage) = bisection.Finish();
        double[] place = [0.1, 0.2, 0.3, 0.4];
        double[] inChild = new double[3];
        double[] inParent = new double[3];
        for (int cell = 0; cell < fine.CellCount; cell++)
        {
            fine.Locate(cell, place, inChild);
            coarse.Locate(lineage.Parent(cell), lineage.InParent(lineage.Shape(cell), place), inParent);
            Assert.Equal(0, Spans.Distance(inChild, inParent), 1e-14);
        }
    }

    [Theory]
    [InlineData(1e6, true)]
    [InlineData(1e13, false)]
    public void ACellWhoseCoordinatesHaveFewDigitsLeftIsNotCut(double offset, bool canCut)
    {
        Mesh square = Coarsest("unit-square");
        Mesh moved = square with { Coordinates = Array.ConvertAll(square.Coordinates, x => x + offset) };
        Assert.Equal(canCut, new Bisection(moved, new bool[moved.VertexCount]).CanCut(0));
    }
}
