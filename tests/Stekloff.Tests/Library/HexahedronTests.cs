using System.Text.Json.Nodes;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.Tests.Library;

/// <summary>Hexahedra, prisms and pyramids as the real Gmsh makes them.</summary>
public class HexahedronTests : Workspace
{
    private const string Walls = "problem.boundary.neumann=[\"walls\"]";
    private const string Incomplete = "Mesh.SecondOrderIncomplete = 1;";
    private static readonly Complex[] UnitBall = [0, 1, 1, 1];

    /// <summary>A 3 × 2 surface has the wavenumbers π √((m/3)² + (n/2)²).</summary>
    private static readonly Complex[] BoxTank = Sloshing(0, Math.PI / 3, Math.PI / 2, Math.PI * Math.Sqrt(13) / 6);

    /// <summary>A round one has the zeros of the Bessel functions' derivatives.</summary>
    private static readonly Complex[] RoundTank = Sloshing(0, 1.8411837813, 1.8411837813, 3.0542369282);

    [Theory]
    [InlineData("-format", "msh22")]
    [InlineData("-format", "msh22", "-bin", "-order", "2")]
    [InlineData("-format", "msh41", "-order", "2", "-string", Incomplete)]
    [InlineData("-format", "msh41", "-bin", "-order", "3")]
    [InlineData("-format", "msh41", "-order", "5")]
    public void StraightCellsOfEveryKindAndOrderFillTheTank(params string[] options)
    {
        InputMesh input = MeshReader.Read(File.ReadAllBytes(Gmsh(Script("tank"), "tank.msh", options)), "tank.msh");
        Assert.All(["hexahedra", "prisms", "pyramids"], kind => Assert.Contains(kind, input.Warnings.Single()));

        // A node in the wrong place would bend a cell.
        Assert.Null(input.Mesh.Curvature);
        Assert.Equal(6, MeshMeasures.Of(input.Mesh).Volume, 1e-9);
        Assert.Equal(22, MeshMeasures.Of(input.Mesh).Boundary, 1e-9);
        BoundaryFacet[] walls = Array.FindAll(input.Mesh.Boundary, facet => facet.Label != 0);
        Assert.Equal(16, MeshMeasures.Of(input.Mesh with { Boundary = walls }).Boundary, 1e-9);
    }

    [Fact]
    public void AMixedMeshOfATankSloshesAsTheClosedFormSays() =>
        Solve(Body(Gmsh(Script("tank"), "tank.msh"), Walls, "problem.reaction={\"water\": 0}"), ranks: 2)
            .AssertWithinEstimates(BoxTank, 1e-4);

    [Theory]
    [InlineData("tank")]
    [InlineData("can")]
    [InlineData("ball")]
    public void AStructuredScriptKeepsItsCellsAndItsTrueShape(string name)
    {
        string file = Write("body.geo", Script(name));
        Solved solved = Solve(name == "ball" ? Body(file) : Body(file, Walls));
        Assert.Contains("hexahedra", solved.Warnings.Single());
        Complex[] tank = name == "can" ? RoundTank : BoxTank;
        solved.AssertWithinEstimates(name == "ball" ? UnitBall : tank, 1e-4, blur: 1e-10);
    }

    [Theory]
    [InlineData("ball.msh", "-order", "2")]
    [InlineData("ball.msh", "-order", "2", "-string", Incomplete)]
    [InlineData("ball.msh", "-order", "3")]
    [InlineData("ball.mesh", "-order", "2")]
    public void CurvedHexahedraKeepTheBallRound(string name, params string[] options)
    {
        // Straight cells of this size are 1% off.
        string script = Script("ball") + "Transfinite Curve{1:12, 21:32} = 5; Transfinite Curve{41:48} = 2;\n";
        Solve(Body(Gmsh(script, name, options), "method.tolerance=1e-3")).AssertNear(UnitBall, 1e-3);
    }

    /// <summary>In water of depth 1, a wave of wavenumber k has the eigenvalue k tanh k.</summary>
    private static Complex[] Sloshing(params double[] wavenumbers) =>
        Array.ConvertAll(wavenumbers, k => (Complex)(k * Math.Tanh(k)));

    private static string Script(string name) => File.ReadAllText(Path.Combine(Data, "solids", $"{name}.geo"));

    private static JsonObject Body(string file, params string[] more) =>
        Case(["problem.type=steklov", $"mesh.file={file}", "method.name=auto", .. more]);
}
