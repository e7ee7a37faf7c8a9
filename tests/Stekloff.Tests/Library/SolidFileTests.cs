using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Stekloff.Tests.Library;

/// <summary>Solids from surface files and from CAD files.</summary>
public class SolidFileTests : Workspace
{
    private const string Occ = "SetFactory(\"OpenCASCADE\");\n";
    private static readonly Complex[] Cube = [0, 0.531509106085, 0.531509106085, 0.531509106085];
    private static readonly string[] Squares = ["1 2 4 3", "5 7 8 6", "1 5 6 2", "3 4 8 7", "1 3 7 5", "2 6 8 4"];

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void TheCubeIsTheSameInEveryFormat(int ranks)
    {
        string Facet(string[] corners) =>
            "facet normal 0 0 0\nouter loop\n"
            + string.Concat(corners.Select(k => $"vertex {Corner(int.Parse(k) - 1, 1)}\n"))
            + "endloop\nendfacet\n";
        IEnumerable<string> facets = Squares
            .Select(square => square.Split(' '))
            .Select(c => Facet(c[..3]) + Facet([c[0], c[2], c[3]]));
        Write("cube.stl", $"solid\n{string.Concat(facets)}endsolid\n");
        Write("cube.obj", Obj(1));
        string[] files = ["cube.stl", "cube.obj", Cad("Box(1) = {-1, -1, -1, 2, 2, 2};", "cube\".step")];
        foreach (Solved solved in SolveAll(ranks, files.Select(file => Body(file, "method.tolerance=1e-6"))))
            solved.AssertWithinEstimates(Cube, 1e-6);
    }

    [Fact]
    public void ShellsBecomeBodiesAndCavitiesAndGroupsBecomeBoundaries()
    {
        Write("nest.obj", Obj(3) + Obj(2, first: 8) + Obj(1, first: 16));
        Finished check = OnRanks(2, "check", WriteCase(Body("nest.obj"))).Expect(0);
        Assert.Matches(
            @"measure +160\n.*\nregions +1, 2\nboundaries +""outer"" \(1\), ""cavities"" \(2\)",
            check.Output
        );

        // The first wave in a cubic tank of side 2.
        Write("tank.obj", $"g wall\n{Obj(1).Replace($"f {Squares[^1]}", $"g lid\nf {Squares[^1]}")}");
        Solve(Body("tank.obj", "problem.boundary.neumann=wall", "eigenvalues.count=2"), 2)
            .AssertWithinEstimates([0, Math.PI / 2 * Math.Tanh(Math.PI)], 1e-4);
    }

    [Fact]
    public void ASurfaceThatBoundsNoSolidIsRefusedOnEveryRank()
    {
        Write("body.obj", Obj(1).Replace($"f {Squares[0]}", ""));
        TrySolve(Body("body.obj"), 3).Expect(2, "is an open surface");
        Write("body.obj", Obj(1).Replace("v 1 1 1", "v 0.1 0.2 -3"));
        TrySolve(Body("body.obj"), 2).Expect(2, "intersects");
        Assert.False(Exists("out"));
    }

    /// <summary>The core lies inside a whole ball, and takes its own place there.</summary>
    [Fact]
    public void NamedSolidsAreRegionsWithTheirTrueCurvature()
    {
        string step = File.ReadAllText(Cad("Sphere(1) = {0, 0, 0, 1}; Sphere(2) = {0, 0, 0, 0.5};", "balls.step"));
        var names = new Queue<string>(["shell", "it''s the core"]);
        Write(
            "balls.step",
            Regex.Replace(step, @"MANIFOLD_SOLID_BREP\(''", _ => $"MANIFOLD_SOLID_BREP('{names.Dequeue()}'")
        );
        JsonObject definition = Body(
            "balls.step",
            "problem.type=scattering",
            "problem.index={\"shell\": 2, \"it's the core\": 5}"
        );
        Complex[] exact =
        [
            .. new RoundBody(3, 0, [0, 0.5, 1], [5, 2]).Eigenvalues(1, 2).OrderByDescending(value => value.Real),
        ];
        Solve(definition, 2).AssertWithinEstimates(exact, 1e-4);
    }

    [Fact]
    public void FlatFacesAndLooseOnesAndOtherUnitsAreRead()
    {
        Write(
            "metres.step",
            File.ReadAllText(Cad("Disk(1) = {0, 0, 0, 1};", "disk.step")).Replace(".MILLI.,.METRE.", "$,.METRE.")
        );
        Solved[] solved = SolveAll(
            1,
            [Body("metres.step"), Body(Cad("Box(1) = {-1, -1, -1, 2, 2, 2}; Delete {Volume{1};}", "faces.brep"))]
        );
        solved[0].AssertWithinEstimates([0, 1, 1, 2], 1e-8);
        solved[1].AssertWithinEstimates(Cube, 1e-4);
    }

    private static JsonObject Body(string file, params string[] more) =>
        Case(["problem.type=steklov", "method.name=auto", $"mesh.file={file}", .. more]);

    private static string Corner(int k, int half) =>
        $"{(k / 4 * 2 - 1) * half} {(k / 2 % 2 * 2 - 1) * half} {(k % 2 * 2 - 1) * half}";

    private static string Obj(int half, int first = 0) =>
        string.Concat(Enumerable.Range(0, 8).Select(k => $"v {Corner(k, half)}\n"))
        + string.Concat(
            Squares.Select(square => $"f {string.Join(' ', square.Split(' ').Select(k => first + int.Parse(k)))}\n")
        );

    private string Cad(string script, string name)
    {
        Succeed("gmsh", Write("cad.geo", $"{Occ}{script}\n"), "-0", "-o", name);
        return Path.Combine(Folder, name);
    }
}
