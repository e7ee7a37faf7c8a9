namespace Stekloff.Fem;

/// <summary>A point or a vector in space. In the plane, its third coordinate is zero.</summary>
internal readonly record struct Point3(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public Point3 Unit => 1 / Length * this;

    public double this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public static Point3 Of(ReadOnlySpan<double> coordinates) =>
        new(coordinates[0], coordinates[1], coordinates.Length > 2 ? coordinates[2] : 0);

    public static Point3 Mean(Point3[] points)
    {
        Point3 sum = default;
        foreach (Point3 point in points)
            sum += point;
        return 1.0 / points.Length * sum;
    }

    public static Point3 operator +(Point3 a, Point3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Point3 operator -(Point3 a, Point3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Point3 operator *(double factor, Point3 a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public double Dot(Point3 other) => X * other.X + Y * other.Y + Z * other.Z;

    public Point3 Cross(Point3 other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>For a message.</summary>
    public string Describe(int dimension) => dimension == 2 ? $"({X:G6}, {Y:G6})" : $"({X:G6}, {Y:G6}, {Z:G6})";
}
