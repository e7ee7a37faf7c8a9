using Stekloff.Fem;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Reference;

namespace Stekloff.UnitTests.Fem.Formats;

public class NodeOrderTests
{
    [Fact]
    public void AQuadrilateralsNodesAreLaidOutAsGmshsManualDrawsThem()
    {
        Assert.Equal([0, 4, 1, 7, 8, 5, 3, 6, 2], NodeOrder.Grid(Indices.UpTo(9), 2));
        Assert.Equal([0, 4, 5, 1, 11, 12, 13, 6, 10, 15, 14, 7, 3, 9, 8, 2], NodeOrder.Grid(Indices.UpTo(16), 3));
    }

    [Fact]
    public void GmshAndVtkDifferInATetrahedronsLastTwoEdges()
    {
        static int[][] LastTwo(NodeOrder order) =>
            Array.ConvertAll(order.LatticePoints(3, 2)[^2..], point => Lattice.Of(3, 2).Points[point]);
        Assert.Equal(
            [
                [0, 0, 1, 1],
                [0, 1, 0, 1],
            ],
            LastTwo(NodeOrder.Gmsh)
        );
        Assert.Equal(
            [
                [0, 1, 0, 1],
                [0, 0, 1, 1],
            ],
            LastTwo(NodeOrder.Vtk)
        );
    }

    [Theory]
    [InlineData(2, 10, 66)]
    [InlineData(3, 10, 286)]
    public void EveryLatticePointIsListedOnce(int dimension, int order, int count) =>
        Assert.Equal(Indices.UpTo(count), NodeOrder.Gmsh.LatticePoints(dimension, order).Order());
}
