using System.Text;
using Stekloff.Fem.Domains;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem;

internal static class SampleMeshes
{
    /// <summary>The 2 × 1 rectangle, as rows for <see cref="Msh"/>.</summary>
    public const string Nodes = "1 0 0 0|2 2 0 0|3 2 1 0|4 0 1 0";
    public const string Triangles = "1 2 2 5 1 1 2 3|2 2 2 5 1 1 3 4";

    /// <summary>A Gmsh 2.2 file, from rows with a bar between them.</summary>
    public static string Msh(string nodes, string elements)
    {
        static string Section(string name, string rows) =>
            $"${name}\n{rows.Split('|').Length}\n{rows.Replace('|', '\n')}\n$End{name}\n";
        return $"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{Section("Nodes", nodes)}{Section("Elements", elements)}";
    }

    /// <summary>A 2 × 1 rectangle, with the regions 5 and 6 and the boundary 9, that survives fuzzing.</summary>
    public static void CheckRectangle(byte[] file)
    {
        InputMesh input = MeshReader.Read(file, "part.msh");
        Assert.Equal(2, MeshMeasures.Of(input.Mesh).Volume, 1e-12);
        Assert.Equal([5, 6, 9], [.. input.RegionTags, .. input.BoundaryTags]);
        Formats.MeshFuzzer.Check(file, trials: 1000);
    }

    public static InputMesh Read(string text) => MeshReader.Read(Encoding.UTF8.GetBytes(text), "part.msh");

    /// <summary>A built-in domain's coarsest mesh.</summary>
    public static Mesh Coarsest(string name) =>
        BuiltInDomain.Named(name).Build(BuiltInDomain.Named(name).CellStep).Mesh;

    /// <summary>The mesh with its vertices moved a little, at random.</summary>
    public static Mesh Shaken(Mesh mesh, int seed)
    {
        var random = new Random(seed);
        return mesh with { Coordinates = Array.ConvertAll(mesh.Coordinates, x => x + 0.1 * random.NextDouble()) };
    }

    public static void AssertSameBodyAndConforming(Mesh coarse, Mesh fine, double tolerance)
    {
        Assert.Equal(MeshMeasures.Of(coarse).Volume, MeshMeasures.Of(fine).Volume, tolerance);
        Assert.Equal(MeshMeasures.Of(coarse).Boundary, MeshMeasures.Of(fine).Boundary, tolerance);

        // A hanging node would leave an inner facet with one cell.
        Assert.Equal(fine.Boundary.Length, new FacetAdjacency(fine).Second.Count(slot => slot < 0));
    }
}
