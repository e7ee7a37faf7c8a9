namespace Stekloff.Fem.Meshes;

/// <summary>Looks for a point that sees all the triangles of a closed surface from inside.</summary>
internal static class Viewpoint
{
    /// <summary>They end at a sharpness of some hundreds, which tells volumes a hundredth of the mean apart.</summary>
    private const int Steps = 30;

    /// <summary>Of the sharpness, from step to step. It is slow enough for one Newton step to keep up.</summary>
    private const double Growth = 1.25;

    /// <summary>
    /// The apex that about maximises the least volume of the tetrahedra over the triangles. Each volume is linear in
    /// it, and Newton's method minimises the sum of exp(−sharpness × volume), however thin the body is.
    /// </summary>
    public static Point3 Best(Point3[][] triangles, Point3 start)
    {
        Point3[] normals = Array.ConvertAll(triangles, each => (each[1] - each[0]).Cross(each[2] - each[0]));
        double[] Volumes(Point3 apex) => Arrays.Of(triangles.Length, k => normals[k].Dot(triangles[k][0] - apex));
        double mean = Spans.Sum(Volumes(start)) / triangles.Length;
        if (!(Math.Abs(mean) > 0))
            return start;
        double Least(Point3 apex) => Volumes(apex).Min(volume => volume / mean);
        Point3 best = start;
        Point3 point = start;
        for (int step = 0; step < Steps; step++)
        {
            double sharpness = Math.Pow(Growth, step);
            double least = Least(point);
            double RootOfWeight(double volume) => Math.Exp(sharpness * (least - volume / mean) / 2);
            double[] roots = Array.ConvertAll(Volumes(point), RootOfWeight);
            double[][] columns = Arrays.Of(3, axis => Arrays.Of(roots.Length, k => roots[k] * normals[k][axis] / mean));
            Point3 move = Point3.Of(LeastSquares.Solve(columns, roots)[0]);

            // The exponentials are far from quadratic over a move that changes an exponent by more than one.
            double reach = Math.Max(1, normals.Max(normal => Math.Abs(normal.Dot(move) / mean)));
            point -= 1 / (sharpness * reach) * move;
            best = Least(point) > Least(best) ? point : best;
        }
        return best;
    }
}
