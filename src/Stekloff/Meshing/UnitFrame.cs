using Stekloff.Fem.Meshes;

namespace Stekloff.Meshing;

/// <summary>
/// Gmsh's tolerances suit a body of size one near the origin. This moves points there, and brings each back to the
/// very place that it came from.
/// </summary>
internal sealed class UnitFrame(Box box)
{
    private readonly Point3 _centre = box.Centre;

    /// <summary>A power of two, so that it adds no rounding.</summary>
    private readonly double _size = Math.ScaleB(1, Math.ILogB(box.Diagonal));

    private readonly Dictionary<Point3, Point3> _originals = [];

    public double Into(double length) => length / _size;

    public Point3 Into(Point3 point)
    {
        Point3 moved = 1 / _size * (point - _centre);
        _originals[moved] = point;
        return moved;
    }

    /// <summary>Moves all of a mesh's points back.</summary>
    public void Leave(RawMesh raw)
    {
        Point3[] points = Arrays.Of(raw.PointCount, raw.Point);
        raw.Points.Clear();
        foreach (Point3 point in points)
            raw.AddPoint(_originals.TryGetValue(point, out Point3 original) ? original : _centre + _size * point);
    }
}
