namespace Stekloff.Fem.Meshes;

/// <summary>A hexahedron, prism or pyramid as a file lists it.</summary>
/// <param name="Corners">They may repeat, where edges have collapsed.</param>
/// <param name="Id">The file's own element number, for messages.</param>
/// <param name="Grid">Null for a straight cell.</param>
internal sealed record RawSolid(SolidShape Shape, int[] Corners, int Label, long Id, SolidGrid? Grid)
{
    /// <summary>Its part of the geometry, where that is kept.</summary>
    public int? Entity { get; init; }

    /// <summary>The vertices around each face, once each. A collapsed face has three, or is left out.</summary>
    public List<int[]> Faces()
    {
        var faces = new List<int[]>(Shape.Faces.Length);
        foreach (int[] face in Shape.Faces)
        {
            if (Polygon(Corners.At(face)) is int[] vertices)
                faces.Add(vertices);
        }
        return faces;
    }

    /// <summary>What is left of a face whose corners may repeat, or null if it has no area.</summary>
    public static int[]? Polygon(int[] corners)
    {
        int[] kept = corners.At(Indices.Where(corners.Length, k => corners[k] != corners[(k + 1) % corners.Length]));
        bool isPinched = kept.Length == 4 && (kept[0] == kept[2] || kept[1] == kept[3]);
        return kept.Length < 3 || isPinched ? null : kept;
    }
}

/// <summary>A quadrilateral as a file lists it. In a solid it names a face, and is cut as that face is.</summary>
/// <param name="FirstHalf">The first of the two triangles that stand for it until then.</param>
internal sealed record RawQuadrilateral(int[] Corners, int Label, long Id, int FirstHalf)
{
    /// <summary>Where it shows a geometry's surface, that surface's number and its samples there, row by row.</summary>
    public OutlinePiece? Samples { get; init; }
}
