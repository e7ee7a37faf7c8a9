namespace Stekloff.Fem.Meshes;

/// <summary>The quadrilateral faces of a solid mesh, each cut to match any triangles that lie on it.</summary>
internal sealed class QuadrilateralFaces
{
    private readonly RawMesh _mesh;
    private readonly Dictionary<VertexSet, QuadrilateralFace> _faces = [];

    /// <param name="solids">With none listed twice.</param>
    public QuadrilateralFaces(RawMesh mesh, List<RawSolid> solids)
    {
        _mesh = mesh;
        List<VertexSet> triangles = [];
        foreach ((int cell, RawSolid solid) in solids.Index())
        {
            foreach (int[] face in solid.Faces())
            {
                if (face.Length == 4)
                    Add(face).Cells.Add(cell);
                else
                    triangles.Add(VertexSet.Of(face));
            }
        }
        foreach (RawQuadrilateral listed in mesh.Quadrilaterals)
        {
            if (RawSolid.Polygon(listed.Corners) is { Length: 4 } face)
                Add(face).Samples = listed.Samples;
        }
        Match([.. triangles, .. FacesOfTetrahedra()]);
    }

    public IEnumerable<QuadrilateralFace> All => _faces.Values;

    public QuadrilateralFace this[int[] corners] => _faces[VertexSet.Of(corners)];

    /// <summary>A face's triangles, in the sense of its three or four vertices.</summary>
    public int[][] Triangles(int[] face) => face.Length == 3 ? [face] : this[face].Triangles(face);

    private QuadrilateralFace Add(int[] corners)
    {
        var key = VertexSet.Of(corners);
        return _faces.TryGetValue(key, out QuadrilateralFace? face)
            ? face
            : _faces[key] = new QuadrilateralFace(_mesh, corners);
    }

    /// <param name="ofCells">The triangular faces, once for each cell that has them.</param>
    private void Match(List<VertexSet> ofCells)
    {
        // A triangle between two cells cannot lie on a third, though a sliver's may have three of its vertices.
        HashSet<VertexSet> open = [];
        foreach (VertexSet triangle in ofCells)
        {
            if (!open.Remove(triangle))
                open.Add(triangle);
        }
        HashSet<VertexSet> all = [.. ofCells];
        HashSet<VertexSet> listed = [.. _mesh.Simplices(2).Vertices.Chunk(3).Select(row => VertexSet.Of(row))];
        foreach (QuadrilateralFace face in _faces.Values)
        {
            if (face.Cells.Count < 2)
                face.Match(open.Contains);
            face.Match(face.Cells.Count == 0 ? all.Contains : listed.Contains);
        }
    }

    /// <summary>Of those that are near enough to lie on a quadrilateral. A file may list a cell twice.</summary>
    private IEnumerable<VertexSet> FacesOfTetrahedra()
    {
        bool[] isCorner = new bool[_mesh.PointCount];
        foreach (int corner in _faces.Values.SelectMany(face => face.Corners))
            isCorner[corner] = true;
        HashSet<VertexSet> seen = [];
        foreach (int[] cell in _mesh.Simplices(3).Vertices.Chunk(4))
        {
            if (cell.Count(vertex => isCorner[vertex]) < 3 || !seen.Add(VertexSet.Of(cell)))
                continue;
            for (int side = 0; side < cell.Length; side++)
                yield return VertexSet.Of([.. cell[..side], .. cell[(side + 1)..]]);
        }
    }
}
