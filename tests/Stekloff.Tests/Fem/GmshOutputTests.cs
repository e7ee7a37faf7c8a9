using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;
using Stekloff.UnitTests.Fem.Formats;

namespace Stekloff.Tests.Fem;

/// <summary>Reads the files that the real Gmsh writes.</summary>
public class GmshOutputTests : Workspace
{
    [Theory]
    [InlineData("-format", "msh22")]
    [InlineData("-format", "msh22", "-bin")]
    [InlineData("-format", "msh41", "-save_parametric")]
    [InlineData("-format", "msh41", "-bin", "-order", "3")]
    [InlineData("-format", "msh41", "-part", "3")]
    [InlineData("-format", "mesh")]
    public void GmshOutputIsReadAndSurvivesFuzzing(params string[] options)
    {
        byte[] bytes = File.ReadAllBytes(Gmsh(Geometries.LShape, "saved.dat", [.. options, "-clscale", "4"]));
        InputMesh input = MeshReader.Read(bytes, "saved.dat");
        Assert.Equal(3, MeshMeasures.Of(input.Mesh).Volume, 1e-9);
        Assert.Equal(8, MeshMeasures.Of(input.Mesh).Boundary, 1e-9);
        if (options[1] != "mesh")
            Assert.Equal(
                ["\"the body\" (7)", "\"notch\" (3)"],
                [
                    .. input.RegionTags.Select(input.Regions.Describe),
                    .. input.BoundaryTags.Select(input.Boundaries.Describe),
                ]
            );
        MeshFuzzer.Check(bytes);
    }

    [Fact]
    public void CurvedTetrahedraSurviveFuzzing() =>
        MeshFuzzer.Check(
            File.ReadAllBytes(Gmsh(Geometries.Ball, "ball.msh", "-order", "2", "-clscale", "3")),
            trials: 300
        );

    [Theory]
    [InlineData(2, 1e-3)]
    [InlineData(3, 1e-3)]
    [InlineData(4, 1e-5)]
    [InlineData(5, 1e-6)]
    public void CurvedTetrahedraKeepTheirShapeUnderRefinement(int order, double tolerance)
    {
        Mesh mesh = MeshReader
            .Read(File.ReadAllBytes(Gmsh(Geometries.Ball, "ball.msh", "-order", $"{order}")), "ball.msh")
            .Mesh;
        Assert.Equal(1, MeshMeasures.Of(mesh).Volume / (4 * Math.PI / 3), tolerance);
        Assert.Equal(MeshMeasures.Of(mesh).Volume, MeshMeasures.Of(new Subdivision(3, 2).Apply(mesh)).Volume, 1e-9);
    }
}
