using Stekloff.Fem.Domains;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class SingularEdgesTests
{
    [Theory]
    [InlineData("square", 0, 0)]
    [InlineData("disk", 0, 0)]
    [InlineData("l-shape", 1, 1)]
    [InlineData("slit", 1, 1)]
    [InlineData("cross", 4, 4)]
    [InlineData("unit-cube", 0, 0)]
    [InlineData("fichera", 1, 10)]
    public void SingularPointsComeFromTheMesh(string name, int features, int vertices)
    {
        List<double[][]> found = StrongGroups(BuiltInDomain.Named(name).Build(6).Mesh, new int[8], new int[8]);
        Assert.Equal((features, vertices), (found.Count, found.Sum(feature => feature.Length)));
    }

    [Fact]
    public void JunctionsAndMaterialCornersAreSingular()
    {
        InputMesh input = BuiltInDomain.Named("unit-square").Build(4);
        Mesh mesh = input.Mesh;
        string[] Places(int[] materials, int[] conditions) =>
            [
                .. StrongGroups(mesh, materials, conditions)
                    .Select(feature => string.Join(' ', feature[0]))
                    .Order(),
            ];

        int[] conditions = new int[8];
        conditions[input.Boundaries.LabelOf(4)] = 1;
        Assert.Equal(["0 1", "1 1"], Places(new int[2], conditions));

        for (int cell = 0; cell < mesh.CellCount; cell++)
            mesh.Labels[cell] =
                Math.Abs(mesh.Centroid(cell, 0) - 0.5) < 0.25 && Math.Abs(mesh.Centroid(cell, 1) - 0.5) < 0.25 ? 1 : 0;
        Assert.Equal(["0.25 0.25", "0.25 0.75", "0.75 0.25", "0.75 0.75"], Places([0, 1], new int[8]));
        Assert.Empty(Places([0, 0], new int[8]));
    }

    private static List<double[][]> StrongGroups(Mesh mesh, int[] materials, int[] conditions) =>
        SingularEdges.StrongGroups(SingularEdges.Find(mesh, materials, conditions));
}
