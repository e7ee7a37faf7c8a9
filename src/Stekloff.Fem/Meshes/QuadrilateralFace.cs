namespace Stekloff.Fem.Meshes;

/// <summary>A face with four vertices, and the one way in which everything that has it cuts it.</summary>
internal sealed class QuadrilateralFace
{
    /// <summary>
    /// The usual diagonal gives way if its smaller half is below this share of the other's, as beside an angle near
    /// 180°. A larger share would give better triangles, but more cells would need a vertex at their centre.
    /// </summary>
    private const double LeastHalf = 0.25;

    /// <summary>One end of the diagonal, as a place among the corners.</summary>
    private int _start;

    /// <summary>
    /// The diagonal goes through the lowest vertex. A cell's own lowest vertex then lies on the diagonals of all its
    /// faces, and can be joined to the others (Dompierre, Labbé, Vallet and Camarero).
    /// </summary>
    public QuadrilateralFace(RawMesh mesh, int[] corners)
    {
        Corners = corners;
        Point3 At(int k) => mesh.Point(corners[k % 4]);
        Point3 normal = (At(2) - At(0)).Cross(At(3) - At(1));
        double Half(int tip) => (At(tip + 1) - At(tip)).Cross(At(tip + 3) - At(tip)).Dot(normal);
        double SmallerHalf(int start) => Math.Min(Half(start + 1), Half(start + 3));
        int lowest = Array.IndexOf(corners, corners.Min());
        _start = SmallerHalf(lowest) < LeastHalf * SmallerHalf(lowest + 1) ? lowest + 1 : lowest;
    }

    public int[] Corners { get; }

    /// <summary>The solids that have it, by their places in the list.</summary>
    public List<int> Cells { get; } = new(2);

    /// <summary>Whether triangles of the file lie on it, so that it can be cut in no other way.</summary>
    public bool IsPinned { get; private set; }

    /// <summary>A vertex in its middle, if it is cut into four triangles around one.</summary>
    public int? Centre { get; set; }

    /// <summary>Where it lies on a geometry's surface, the samples of that.</summary>
    public OutlinePiece? Samples { get; set; }

    public VertexSet Diagonal => VertexSet.Of(Corners[_start % 4], Corners[(_start + 2) % 4]);

    /// <summary>Cuts it along the diagonal from its first or its second corner, with no centre.</summary>
    public void CutFrom(int corner)
    {
        _start = corner;
        Centre = null;
    }

    /// <summary>Takes the diagonal of the triangles that lie on it, if any do and they agree.</summary>
    public void Match(Predicate<VertexSet> isTriangle)
    {
        bool Has(int k) => isTriangle(VertexSet.Of(Corners[k], Corners[(k + 1) % 4], Corners[(k + 2) % 4]));
        bool fromFirst = Has(0) || Has(2);
        bool fromSecond = Has(1) || Has(3);
        if (IsPinned || fromFirst == fromSecond)
            return;
        IsPinned = true;
        CutFrom(fromFirst ? 0 : 1);
    }

    /// <param name="around">Its corners in the sense that the triangles are to have.</param>
    public int[][] Triangles(int[] around)
    {
        if (Centre is int centre)
            return Arrays.Of(4, k => new[] { around[k], around[(k + 1) % 4], centre });
        int start = Array.IndexOf(around, Corners[_start % 4]);
        return Arrays.Of(2, k => new[] { around[start], around[(start + k + 1) % 4], around[(start + k + 2) % 4] });
    }
}
