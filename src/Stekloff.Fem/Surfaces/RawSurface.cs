namespace Stekloff.Fem.Surfaces;

/// <summary>The vertices and polygons that a surface file lists, before any mending.</summary>
internal sealed class RawSurface(string source)
{
    /// <summary>Gmsh takes some minutes and gigabytes to fill a surface of so many.</summary>
    public const int MostTriangles = 2_000_000;

    /// <summary>Splitting a polygon takes the square of its corners.</summary>
    public const int MostCorners = 5000;

    /// <summary>Each group becomes a part of Gmsh's model. More are rather a writer's habit than a choice.</summary>
    private const int MostGroups = 1000;

    private int _triangles;
    private int _group = -1;

    /// <summary>The name that messages use.</summary>
    public string Source => source;

    public List<Point3> Points { get; } = [];

    /// <summary>The vertices around each.</summary>
    public List<int[]> Faces { get; } = [];

    /// <summary>By face, its place in <see cref="GroupNames"/>, or −1.</summary>
    public List<int> Groups { get; } = [];

    public List<string> GroupNames { get; } = [];

    /// <summary>Puts the faces that follow in the group of this name, or in none if it is empty.</summary>
    public void BeginGroup(string name)
    {
        if (name.Length > 0 && GroupNames.Count < MostGroups && !GroupNames.Contains(name))
            GroupNames.Add(name);
        _group = GroupNames.IndexOf(name);
    }

    public void AddFace(int[] vertices)
    {
        if (vertices.Length > MostCorners)
            throw new MeshException($"{source} has a face with over {MostCorners:N0} corners. Save it as triangles.");
        _triangles += Math.Max(1, vertices.Length - 2);
        RefuseTooMany(_triangles);
        Faces.Add(vertices);
        Groups.Add(_group);
    }

    public void RefuseTooMany(long triangles)
    {
        if (triangles > MostTriangles)
        {
            throw new MeshException(
                $"{source} has more than the limit of {MostTriangles:N0} triangles. Simplify the surface; some "
                    + "thousands are enough for its first modes."
            );
        }
    }
}
