using System.IO.Compression;
using System.Text;
using Stekloff.Fem;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Fem.Formats;

public class VtuReaderTests
{
    private const string Zlib = "compressor='vtkZLibDataCompressor'";

    [Fact]
    public void TextGivesTheRectangle() => CheckRectangle(File("", AsText));

    [Fact]
    public void SoDoesBase64() =>
        CheckRectangle(File("", values => $"format='binary'>{Base64([4 * values.Length])}{Base64(values)}"));

    [Fact]
    public void SoDoesZlib() => CheckRectangle(File(Zlib, values => Packed(values, 4 * values.Length)));

    [Fact]
    public void AnArrayThatPromisesTooMuchIsRefusedAtOnce() =>
        Assert.Contains(
            "shorter than it announces",
            SampleSurfaces.Refusal(File(Zlib, values => Packed(values, int.MaxValue)))
        );

    [Fact]
    public void EntitiesAreNotExpanded()
    {
        string text = Encoding.UTF8.GetString(File("", AsText)).Replace("5 6 9", "&tags;");
        Assert.Contains(
            "not valid XML",
            Assert.Throws<MeshException>(() => Read($"<!DOCTYPE VTKFile [<!ENTITY tags '5 6 9'>]>{text}")).Message
        );
    }

    [Fact]
    public void PiecesAreJoined()
    {
        byte[] index =
            "<VTKFile type='PUnstructuredGrid'><Piece Source='a.vtu'/><Piece Source='b.vtu'/></VTKFile>"u8.ToArray();
        byte[] Piece(string path) =>
            Encoding.UTF8.GetBytes(
                Encoding
                    .UTF8.GetString(File("", AsText))
                    .Replace(" 2 0 0 2 1", path == "a.vtu" ? " 2 0 0 2 1" : " -2 0 0 -2 1")
            );
        Mesh mesh = InputMesh.Inspect(MeshReader.Content(index, "all.pvtu", open: Piece).Mesh!, 1, out _).Mesh;
        Assert.Equal((6, 4, 6), (mesh.VertexCount, mesh.CellCount, mesh.Boundary.Length));
    }

    private static string AsText(int[] values) => $"format='ascii'>{string.Join(' ', values)}";

    private static string Base64(int[] values) => Convert.ToBase64String([.. values.SelectMany(BitConverter.GetBytes)]);

    private static string Packed(int[] values, int announced)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            zlib.Write([.. values.SelectMany(BitConverter.GetBytes)]);
        return $"format='binary'>{Base64([1, announced, 0, (int)packed.Length])}"
            + Convert.ToBase64String(packed.ToArray());
    }

    private static byte[] File(string options, Func<int[], string> encode)
    {
        string Array(string name, params int[] values) =>
            $"<DataArray type='Int32' Name='{name}' {encode(values)}</DataArray>";
        return Encoding.UTF8.GetBytes(
            $"<VTKFile type='UnstructuredGrid' {options}><UnstructuredGrid><Piece NumberOfPoints='4' NumberOfCells='3'>"
                + $"<Points>{Array("Points", 0, 0, 0, 2, 0, 0, 2, 1, 0, 0, 1, 0)}</Points>"
                + $"<Cells>{Array("connectivity", 0, 1, 2, 0, 2, 3, 0, 1)}{Array("offsets", 3, 6, 8)}"
                + $"{Array("types", 5, 69, 3)}</Cells>"
                + $"<CellData>{Array("region", 5, 6, 9)}</CellData></Piece></UnstructuredGrid></VTKFile>"
        );
    }
}
