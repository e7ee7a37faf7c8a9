using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

/// <summary>Bodies in the plane that are given by a formula or by their corners, and families of them.</summary>
public class OutlineTests : Workspace
{
    private const string Kite = """{"x": "1.5*cos(t) + 0.7*cos(2*t) - 0.4", "y": "1.5*sin(t) - 0.3*cos(t)"}""";
    private const string Tank = """[[0, 0], ["width", 0], ["width", 1], [0, 1]]""";

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void TheKiteHasTenDigits(int ranks) =>
        Solve(Auto($"mesh.curve={Kite}", "eigenvalues.count=8", "method.tolerance=1e-10"), ranks)
            .AssertWithinEstimates(Exact.Named("general.csv", "kite"), 1e-10, blur: 1e-11);

    [Fact]
    public void PolygonsAndCurvesWithCornersGiveTheBuiltInDomains()
    {
        const string Radius = "sqrt(0.5) / max(abs(cos(t + 0.37)), abs(sin(t + 0.37)))";
        string[] problem = ["problem.type=scattering", "problem.index=4"];
        Solved[] solved = SolveAll(
            2,
            [
                Auto([.. problem, "mesh.polygon=[[0, 0], [0, -1], [-1, -1], [-1, 1], [1, 1], [1, 0], [0, 0]]"]),
                Auto([.. problem, $"mesh.curve.x={Radius} * cos(t + 0.37)", $"mesh.curve.y=-{Radius} * sin(t + 0.37)"]),
            ]
        );
        solved[0].AssertWithinEstimates(Exact.Scattering("l-shape", "4"), 1e-8, blur: 1e-10);
        solved[1].AssertWithinEstimates(Exact.Scattering("square", "4"), 1e-8, blur: 1e-10);
    }

    [Theory]
    [InlineData("mesh.polygon=[[0, 0], [1, 1], [1, 0], [0, 1]]", "sides 1 and 3 meet at (0.5, 0.5)")]
    [InlineData("mesh.curve={\"x\": \"t\", \"y\": \"sin(t)\"}", "mesh.curve is open")]
    public void AnOutlineThatBoundsNoBodyIsRefused(string outline, string cause) =>
        TrySolve(Auto(outline), 2).Expect(2, cause);

    /// <summary>In a tank of width w and depth 1, the wave with k half-lengths has λ = (kπ / w) tanh(kπ / w).</summary>
    [Fact]
    public void ASweepKeepsEachBranchAndResumes()
    {
        JsonObject tank = Auto($"mesh.polygon={Tank}", "problem.boundary.neumann=[1, 2, 4]", "eigenvalues.first=2");
        static Complex Wave(int k, double width) => k * Math.PI / width * Math.Tanh(k * Math.PI / width);
        Complex[] expected =
        [
            .. new[] { 1.0, 2, 3 }.SelectMany(width => Enumerable.Range(1, 4).Select(k => Wave(k, width))),
        ];
        Solved.AssertClose(expected, Sweep(tank, 2, "parameters.width=1:3:3"), 1e-8);
        File.Delete(Path.Combine(Folder, "out/checkpoint/point-2"));
        Solved.AssertClose(expected, Sweep(tank, 1, "parameters.width=1:3:3", "--resume"), 1e-8);
    }

    /// <summary>An annulus's first radial mode passes through a dozen others as its hole grows.</summary>
    [Theory]
    [InlineData("radius = 0.9;")]
    [InlineData("DefineConstant[ radius = {0.9, Name \"Hole\"} ];")]
    public void AScriptsConstantIsSweptThroughCrossings(string definition)
    {
        Write(
            "ring.geo",
            $"SetFactory(\"OpenCASCADE\");\n{definition}\nDisk(1) = {{0, 0, 0, 1}}; Disk(2) = {{0, 0, 0, radius}};\n"
                + "BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}\n"
        );
        JsonObject ring = Auto(
            "mesh.file=ring.geo",
            "eigenvalues.first=8",
            "eigenvalues.count=1",
            "method.tolerance=1e-6"
        );
        Solved.AssertClose(
            new[] { 0.3, 0.5, 0.7 }.Select(radius => (Complex)((1 + 1 / radius) / -Math.Log(radius))),
            Sweep(ring, 1, "parameters.radius=0.3:0.7:3"),
            1e-6
        );
        Assert.Contains("others may have passed them", ReadJson("out/sweep.json")["warnings"]!.ToJsonString());
    }

    /// <summary>Between the two disks, the first branch has a pole and the curve is open.</summary>
    [Fact]
    public void NewBranchesBeginWhereNoPathLeads()
    {
        JsonObject disk = Auto(
            "problem.type=scattering",
            "problem.index=4",
            "eigenvalues.count=1",
            """mesh.curve={"x": "size*cos(t) + (size - 1.125)*(size - 1.25)*t", "y": "size*sin(t)"}"""
        );
        Solved.AssertClose(
            [Disk.Eigenvalue(0, 1.125, 4) / 1.125, Disk.Eigenvalue(1, 1.25, 4) / 1.25],
            Sweep(disk, 2, "parameters.size=1.125,1.25"),
            1e-8
        );
        Assert.Contains("New branches begin here", ReadJson("out/sweep.json")["warnings"]!.ToJsonString());
    }

    [Fact]
    public void AScriptThatLeavesNothingOrIgnoresItsConstantIsNamed()
    {
        Write(
            "ring.geo",
            "SetFactory(\"OpenCASCADE\"); idle = 1; Disk(1) = {0, 0, 0, 1}; Disk(2) = {0, 0, 0, hole};\n"
                + "BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}\n"
        );
        TrySolve(Auto("mesh.file=ring.geo", "parameters.hole=2"), 2).Expect(2, "leaves no body");
        Run(Program, "sweep", "case.json", "--set", "parameters.hole=0.5", "--vary", "parameters.idle=1,2")
            .Expect(2, "would change nothing");
        Run(Program, "sweep", "case.json", "--vary", "hole=0.1,0.2").Expect(2, "parameters.hole");
    }

    [Fact]
    public void AParameterOfACoefficientIsFollowedAndAnIdleOneIsNamed()
    {
        JsonObject disk = Auto(
            "problem.type=scattering",
            "problem.index=2*n",
            "mesh.domain=disk",
            "eigenvalues.count=1"
        );
        Solved.AssertClose(
            [Disk.Eigenvalue(0, 1, 2), Disk.Eigenvalue(0, 1, 4)],
            Sweep(disk, 1, "parameters.n=1,2"),
            1e-8
        );
        disk["parameters"] = new JsonObject { ["n"] = 1, ["size"] = 2 };
        Assert.Contains("parameters.size has no effect", Solve(disk).Warnings.Single());
        Run(Program, "sweep", "case.json", "--vary", "parameters.size=1,2").Expect(2, "would change nothing");
    }

    private static JsonObject Auto(params string[] settings) =>
        Case(["problem.type=steklov", "method.name=auto", .. settings]);

    private Complex[] Sweep(JsonObject definition, int ranks, string variation, params string[] more)
    {
        OnRanks(ranks, ["sweep", WriteCase(definition), "--output", "out", "--vary", variation, .. more]).Expect(0);
        return [.. ReadJson("out/sweep.json")["points"]!.AsArray().SelectMany(point => Solved.ValuesOf(point!))];
    }
}
