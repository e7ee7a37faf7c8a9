using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Formats;

/// <summary>Keeps all of a Gmsh file's nodes and elements in one mesh.</summary>
/// <param name="keepsEntities">Whether the higher-order nodes are samples of a geometry.</param>
internal sealed class KeptRows(Scanner scanner, RawMesh mesh, bool keepsEntities) : IGmshRows
{
    private readonly NodeNumbers _nodes = new(scanner);
    private readonly int[] _places = new int[GmshElementType.MostNodes];

    public void ExpectNodes(int count) => _nodes.Expect(count);

    public void AddNumber(long number) => _nodes.Add(number);

    public void AddPoint(double x, double y, double z) => mesh.AddPoint(x, y, z);

    public void ReadElement(GmshElementType type, int label, long id, int entity, int bytes)
    {
        Span<int> places = _places.AsSpan(0, type.Nodes);
        _nodes.Read(places, bytes);
        type.AddTo(mesh, places, label, id, keepsEntities ? entity : null);
    }
}
