using System.Text;
using Stekloff.Fem;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Surfaces;

namespace Stekloff.UnitTests.Fem;

internal static class SampleSurfaces
{
    /// <summary>Of the cube (−1, 1)³.</summary>
    public static Point3[] Corners { get; } =
        Arrays.Of(8, k => new Point3(k / 4 * 2 - 1, k / 2 % 2 * 2 - 1, k % 2 * 2 - 1));

    public static int[][] Squares { get; } = SolidShape.Lists("0132 4675 0451 2376 0264 1573");

    public static int[][] Triangles { get; } =
    [.. Squares.SelectMany(square => new[] { square[..3], [square[0], square[2], square[3]] })];

    /// <summary>Cubes, each with its centre and half its side.</summary>
    public static RawSurface Cubes(params (Point3 Centre, double Half)[] cubes)
    {
        var surface = new RawSurface("body.obj");
        foreach ((Point3 centre, double half) in cubes)
        {
            int first = surface.Points.Count;
            surface.Points.AddRange(Corners.Select(corner => centre + half * corner));
            Array.ForEach(Squares, square => surface.AddFace([.. square.Select(corner => first + corner)]));
        }
        return surface;
    }

    /// <summary>A potato that every ray from the origin leaves once, with its faces turned outwards.</summary>
    public static RawSurface Potato(Random random)
    {
        int rings = random.Next(2, 7);
        int around = random.Next(4, 10);
        var surface = new RawSurface("body.obj");
        void Add(double polar, double azimuth) =>
            surface.Points.Add(
                (0.5 + random.NextDouble())
                    * new Point3(
                        Math.Sin(polar) * Math.Cos(azimuth),
                        Math.Sin(polar) * Math.Sin(azimuth),
                        Math.Cos(polar)
                    )
            );
        for (int k = 0; k < rings * around; k++)
            Add(Math.PI * (k / around + 1) / (rings + 1), Math.Tau * k / around);
        Add(0, 0);
        Add(Math.PI, 0);
        int At(int ring, int step) =>
            ring < 0 || ring == rings ? rings * around + (ring < 0 ? 0 : 1) : ring * around + step % around;
        for (int k = 0; k < rings * around; k++)
        {
            (int ring, int step) = Math.DivRem(k, around);
            surface.AddFace([At(ring, step), At(ring + 1, step), At(ring, step + 1)]);
            surface.AddFace([At(ring - 1, step + 1), At(ring, step), At(ring, step + 1)]);
        }
        return surface;
    }

    public static double Volume(IReadOnlyList<Point3> points, IEnumerable<int[]> triangles) =>
        triangles.Sum(face => points[face[0]].Dot(points[face[1]].Cross(points[face[2]]))) / 6;

    public static double Volume(ClosedSurface surface) =>
        Volume(surface.Drawing.Vertices, surface.Drawing.Facets.Chunk(3));

    public static ClosedSurface Close(byte[] bytes, string name = "body.dat") =>
        ClosedSurface.From(MeshReader.Content(bytes, name).Surface ?? throw new MeshException("It is no surface."));

    public static ClosedSurface Close(string text) => Close(Encoding.UTF8.GetBytes(text));

    public static string Lines<T>(IEnumerable<T> items, Func<T, string> line) =>
        string.Concat(items.Select(item => $"{line(item)}\n"));

    public static string Words(Point3 point) => $"{point.X} {point.Y} {point.Z}";

    /// <summary>The file gives the cube however an editor saves it, and any damage gives a body or a message.</summary>
    public static void CheckCube(string text)
    {
        foreach (Encoding encoding in (Encoding[])[new UTF8Encoding(false), new UTF8Encoding(true), Encoding.Unicode])
        {
            foreach (string ending in (string[])["\n", "\r\n", "\r", " \n\n"])
                Assert.Equal(
                    8,
                    Volume(Close([.. encoding.GetPreamble(), .. encoding.GetBytes(text.Replace("\n", ending))])),
                    1e-12
                );
        }
        CheckCube(Encoding.UTF8.GetBytes(text));
    }

    public static void CheckCube(byte[] bytes)
    {
        Assert.Equal(8, Volume(Close(bytes)), 1e-12);
        int refused = 0;
        foreach (byte[] mutant in Formats.MeshFuzzer.Mutants(bytes, 1000))
        {
            try
            {
                Assert.True(Volume(Close(mutant)) > 0);
            }
            catch (MeshException error)
            {
                Assert.DoesNotContain('\n', error.Message);
                refused++;
            }
        }
        Assert.InRange(refused, 250, 999);
    }

    /// <summary>The message, for which little memory may be spent.</summary>
    public static string Refusal(byte[] bytes, string name = "body.dat")
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        string message = Assert.Throws<MeshException>(() => Close(bytes, name)).Message;
        Assert.StartsWith(name, message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
        return message;
    }

    public static string Refusal(string text) => Refusal(Encoding.UTF8.GetBytes(text));
}
