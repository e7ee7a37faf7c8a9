using Stekloff.Distribution;
using Stekloff.Fem;

namespace Stekloff.UnitTests.Distribution;

public class ParcelTests
{
    [Fact]
    public void ValuesTravelWithTheirCells()
    {
        var mesh = DistributedMesh.FromParts(OneRank.World, Samples.Domain("l-shape", 4).Mesh);
        double[] Centroids(int[] cells) => Array.ConvertAll(cells, cell => mesh.Local.Centroid(cell, 0));
        var parcel = Parcel.Deliver(mesh, [1, 5, 20], _ => 0, Centroids);
        Assert.Equal(Arrays.Of(3, cell => parcel.Cells.Centroid(cell, 0)), parcel.Values[0]);
    }
}
