using System.Text;
using PureHDF;
using Stekloff.Fem;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Fem.Formats;

public class XdmfReaderTests
{
    private const string Points =
        "<Geometry GeometryType='XY'><DataItem Dimensions='4 2'>0 0 2 0 2 1 0 1</DataItem></Geometry>";

    /// <summary>The mesh, and then grids that list its cells and a facet again, in other orders.</summary>
    private static readonly string InGrids = File(
        Grid("Triangle", "0 1 2 0 2 3", Points),
        Grid("Triangle", "3 0 2 1 2 0", Tags("6 5")),
        Grid("PolyLine", "1 0", Tags("9"))
    );

    [Fact]
    public void TagsMayStandInGridsOfTheirOwn() => CheckRectangle(Encoding.UTF8.GetBytes(InGrids));

    [Fact]
    public void OrBesideMixedCells() =>
        CheckRectangle(Encoding.UTF8.GetBytes(File(Grid("Mixed", "4 0 1 2 4 0 2 3 2 2 0 1", Points + Tags("5 6 9")))));

    [Fact]
    public void ArraysMayLieInAnotherFile()
    {
        using var stream = new MemoryStream();
        new H5File { ["points"] = new float[] { 0, 0, 2, 0, 2, 1, 0, 1 } }.Write(stream);
        byte[] text = Encoding.UTF8.GetBytes(InGrids.Replace(">0 0 2 0 2 1 0 1", " Format='HDF'>data.h5:/points"));
        RawMesh Open(byte[]? data) =>
            MeshReader.Content(text, "a/b.xdmf", open: path => path == "a/data.h5" ? data : null).Mesh!;

        Assert.Equal(2, MeshMeasures.Of(InputMesh.Inspect(Open(stream.ToArray()), 1, out _).Mesh).Volume, 1e-12);
        Assert.Contains("a/data.h5, which is missing", Assert.Throws<MeshException>(() => Open(null)).Message);
        Assert.Contains(
            "cannot be read as HDF5",
            Assert.Throws<MeshException>(() => Open(stream.ToArray()[..60])).Message
        );
    }

    private static string File(params string[] grids) =>
        "<?xml version='1.0'?>\n<!DOCTYPE Xdmf SYSTEM 'Xdmf.dtd' []>\n"
        + $"<Xdmf><Domain>{string.Concat(grids)}</Domain></Xdmf>";

    private static string Item(string numbers) =>
        $"<DataItem Dimensions='{numbers.Split(' ').Length}'>{numbers}</DataItem>";

    private static string Tags(string numbers) => $"<Attribute Name='marks' Center='Cell'>{Item(numbers)}</Attribute>";

    private static string Grid(string kind, string nodes, string more) =>
        $"<Grid><Topology TopologyType='{kind}'>{Item(nodes)}</Topology>{more}</Grid>";
}
