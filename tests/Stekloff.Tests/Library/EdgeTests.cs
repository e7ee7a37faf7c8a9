using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

/// <summary>Solids with re-entrant edges, which <c>auto</c> cuts into layers.</summary>
public class EdgeTests : Workspace
{
    /// <summary>The reference's own accuracy.</summary>
    private const double FicheraBlur = 3e-6;

    /// <summary>
    /// With lids that reflect, its first modes are constant in z, and are those of the plane L-shape.
    /// </summary>
    private const string ThinL = """
        SetFactory("OpenCASCADE");
        Box(1) = {-1, -1, 0, 2, 2, 0.4};
        Box(2) = {0, -1, 0, 1, 1, 0.4};
        BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
        Physical Volume("body") = {3};
        Physical Surface("lids") = {
          Surface In BoundingBox{-2, -2, -0.1, 2, 2, 0.1}, Surface In BoundingBox{-2, -2, 0.3, 2, 2, 0.5}
        };
        Rotate {{1, 2, 3}, {0, 0, 0}, 0.7} { Volume{3}; }
        Mesh.MeshSizeMin = 0.5;

        """;

    private static JsonObject Fichera =>
        Case("problem.type=scattering", "problem.index=4+4i", "mesh.domain=fichera", "method.name=auto");

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TheFicheraCornerIsRightWithFewUnknowns(int ranks)
    {
        Solved solved = Solve(Fichera, ranks);
        solved.AssertWithinEstimates(Exact.Named("general.csv", "fichera"), 1e-4, FicheraBlur);
        Assert.Equal("absorption-bound", solved.Argument);

        // An expert's hexahedra need 32,000 for such errors, and bisection alone 236,000.
        Assert.InRange(solved.Unknowns, 1, 32_000);
    }

    [Theory]
    [InlineData("4+4i", 1e-5, 3)]
    [InlineData("4", 1e-5, 2)]
    public void ASlantedEdgeGivesTheEigenvaluesOfItsSection(string index, double tolerance, int ranks)
    {
        Write("body.geo", ThinL);
        JsonObject definition = Case(
            "problem.type=scattering",
            $"problem.index={index}",
            "problem.boundary.neumann=[\"lids\"]",
            "mesh.file=body.geo",
            "method.name=auto",
            $"method.tolerance={tolerance}"
        );
        Assert.Contains("with layers along", TrySolve(definition, ranks).Expect(0).Errors);
        LastResult().AssertWithinEstimates(Exact.Scattering("l-shape", index), tolerance, 1e-9);
    }

    [Fact]
    public void ALimitThatLeavesNoRoomForLayersIsNamed()
    {
        TrySolve(Fichera, 1, "--set", "method.maxUnknowns=6000").Expect(3, "method.maxUnknowns is 6000");
        LastResult().AssertWithinEstimates(Exact.Named("general.csv", "fichera"), 0.1, FicheraBlur);
    }

    [Fact]
    public void ASweepCarriesItsLayersAlong()
    {
        string[] arguments = ["sweep", WriteCase(Fichera), "--output", "out", "--vary", "problem.wavenumber=0.95:1:2"];
        OnRanks(1, arguments).Expect(0);
        JsonNode last = ReadJson("out/sweep.json")["points"]![1]!;
        Solved.AssertClose(Exact.Named("general.csv", "fichera"), Solved.ValuesOf(last), 1e-4);
    }
}
