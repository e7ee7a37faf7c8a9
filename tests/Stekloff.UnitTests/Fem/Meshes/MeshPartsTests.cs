using Stekloff.Fem;
using Stekloff.Fem.Domains;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class MeshPartsTests
{
    [Theory]
    [InlineData("slit")]
    [InlineData("ball")]
    public void PackedPartsJoinIntoTheWholeAgain(string name)
    {
        Mesh whole = BuiltInDomain.Named(name).Build(4).Mesh;
        BinaryReader Packed(int part)
        {
            var stream = new MemoryStream();
            MeshParts.Pack(
                MeshParts.Extract(whole, Indices.Where(whole.CellCount, cell => cell % 3 == part)),
                new BinaryWriter(stream)
            );
            stream.Position = 0;
            return new BinaryReader(stream);
        }
        Mesh joined = MeshParts.Unpack(whole, Arrays.Of(3, Packed));
        Assert.Equal(whole.Keys.Order(), joined.Keys.Order());
        Assert.Equal(MeshMeasures.Of(whole).Volume, MeshMeasures.Of(joined).Volume, 1e-12);
        Assert.Equal(MeshMeasures.Of(whole).Boundary, MeshMeasures.Of(joined).Boundary, 1e-12);
    }
}
