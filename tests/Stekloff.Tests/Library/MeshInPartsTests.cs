using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

/// <summary>Small files, read in parts as large ones are, against the same files read whole.</summary>
public class MeshInPartsTests : Workspace
{
    /// <summary>A notched block with a second material. Its groups overlap, in cells and on the boundary.</summary>
    private const string Block = """
        SetFactory("OpenCASCADE");
        Box(1) = {0, 0, 0, 2, 2, 1}; Box(2) = {1, 1, 0, 1, 1, 1}; Box(3) = {0, 0, 0, 1, 1, 0.5};
        BooleanDifference(4) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
        BooleanFragments{ Volume{3, 4}; Delete; }{}
        Physical Volume("all") = Volume{:};
        Physical Volume("core") = {3};
        Physical Surface("faces") = Surface{:};
        Physical Surface("floor") = Surface In BoundingBox{-1, -1, -0.1, 3, 3, 0.1};
        Mesh.MeshSizeMax = 0.5;

        """;

    private const string TwoBoxes = """
        SetFactory("OpenCASCADE");
        Mesh.MeshSizeMax = 0.5;
        Box(1) = {0, 0, 0, 1, 1, 1};

        """;

    [Fact]
    public void EachRankGetsItsRunOfTheWholeMeshOrAllGiveUp()
    {
        const string Same = ".msh: same";
        const string Fragments = "BooleanFragments{ Volume{:}; Delete; }{}\n";
        const string Upright = "Rotate {{1, 0, 0}, {0, 0, 0}, Pi / 2} { Surface{1}; }\n";
        (string File, string Outcome)[] cases =
        [
            (Gmsh(Block, "text2.msh", "-format", "msh22"), Same),
            (Gmsh(Block, "binary2.msh", "-format", "msh22", "-bin"), Same),
            (Gmsh(Block, "text4.msh", "-format", "msh41", "-save_parametric"), Same),
            (Gmsh(Block, "binary4.msh", "-format", "msh41", "-bin", "-part", "3"), Same),
            (Gmsh(Geometries.LShape + Upright, "upright.msh"), Same),
            (Write("two.msh", Triangles("1 2 3", "1 3 4")), Same),
            (Write("three.msh", Triangles("1 2 3", "1 3 4", "1 3 5")), "non-manifold"),
            (Write("again.msh", Triangles("1 2 3", "1 3 4", "3 2 1")), "a cell in several places"),
            (Write("lost.msh", Triangles("1 2 3", "1 3 9")), "a node that it does not define"),
            (Gmsh(TwoBoxes + "Box(2) = {1, 0.2, 0.2, 1, 0.5, 0.5};\n", "touch.msh"), "parts that touch"),
            (Gmsh(TwoBoxes + "Box(2) = {0.7, 0.7, 0.7, 0.1, 0.1, 0.1};\n", "inside.msh"), "parts that touch"),
            (Gmsh(TwoBoxes + "Box(2) = {1, 1, 1, 1, 1, 1};\n", "corner.msh"), "parts that touch"),
            (Gmsh(TwoBoxes + "Box(2) = {1, 1, 1, 1, 1, 1};\n" + Fragments, "pinch.msh"), "only in a point"),
        ];
        foreach (int ranks in (int[])[1, 2, 3])
        {
            string[] lines = Checks(ranks, ["parts", .. cases.Select(each => each.File)]).Expect(0).Output.Split('\n');
            Assert.All(cases, (each, k) => Assert.Contains(each.Outcome, lines[k]));
        }
    }

    [Fact]
    public void SolvesGiveTheSameValuesAndWarnings()
    {
        string block = $"mesh.file={Gmsh(Block, "block.msh")}";
        string plate = $"mesh.file={Gmsh(Geometries.LShape, "plate.msh", "-clscale", "2")}";
        JsonObject[] cases =
        [
            Case(
                block,
                "problem.type=scattering",
                """problem.index={"core": "4+i*x", "default": "2+abs(x-1.4)/(x-1.4)"}""",
                """problem.boundary.dirichlet=["floor"]"""
            ),
            Case(plate, "problem.type=steklov", "method.name=auto", "method.tolerance=1e-4"),
            Case(plate, "problem.type=steklov", "method.name=local", "method.refinements=1", "eigenvalues.count=2"),
            Case(plate, "problem.type=maxwell", "mesh.refinements=1"),
        ];
        string[] paths = [.. cases.Select((definition, k) => Write($"{k}.json", definition.ToJsonString()))];
        Solved[] Results(int ranks)
        {
            Checks(ranks, ["solve-all", .. paths]).Expect(0);
            return Array.ConvertAll(paths, path => new Solved(Path.ChangeExtension(path, "out")));
        }

        // One rank reads any file whole.
        Solved[] wholes = Results(1);
        Assert.Contains("jumps inside a cell", wholes[0].Warnings[0]);
        foreach ((Solved whole, Solved parts) in wholes.Zip(Results(3)))
        {
            Solved.AssertClose(whole.Values, parts.Values, 1e-9);
            Assert.Equal(whole.Unknowns, parts.Unknowns);
            Assert.Equal(whole.Warnings, parts.Warnings);
        }
    }

    [Fact]
    public void TheWholeReaderSpeaksForAMeshThatIsOddOrFaulty()
    {
        WriteCase(Case("problem.type=steklov", "mesh.file=odd.msh"));
        Write("odd.msh", Triangles("1 2 3", "1 3 9"));
        Finished refused = Checks(3, "stekloff", "check", "case.json").Expect(2, "line 15: an element uses node 9");
        Assert.Single(refused.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries));

        Write("odd.msh", Triangles("1 2 3", "3 4 5"));
        Checks(2, "stekloff", "check", "case.json").Expect(0, "solved as separate").Expect(0, "Every rank holds all");
    }

    [Fact]
    public void ACheckpointResumesHoweverTheMeshIsRead()
    {
        Gmsh(Geometries.LShape, "plate.msh", "-clscale", "2");
        JsonObject definition = Case("problem.type=steklov", "mesh.file=plate.msh", "method.name=multigrid-correction");
        Checks(3, "stop-at-checkpoint", "1", WriteCase(definition)).Expect(1, "stopped by a signal");
        Assert.NotNull(Solve(definition, 1, "--resume").Json["resumedAfter"]);
    }

    [Fact]
    public void EachGroupOfASweepReadsItsOwnParts()
    {
        Gmsh(Geometries.LShape, "plate.msh", "-clscale", "2");
        WriteCase(Case("problem.type=steklov", "problem.reaction=1", "mesh.file=plate.msh"));
        Complex[] Values(int ranks, int groups)
        {
            string[] options = ["--vary", "problem.reaction=1:2:4", "--groups", $"{groups}", "--output", "out"];
            Checks(ranks, ["stekloff", "sweep", "case.json", .. options]).Expect(0);
            return [.. ReadJson("out/sweep.json")["points"]!.AsArray().SelectMany(point => Solved.ValuesOf(point!))];
        }
        Solved.AssertClose(Values(2, groups: 1), Values(3, groups: 2), 1e-8);
    }

    /// <summary>A file of some triangles on a square's corners and a point above it.</summary>
    private static string Triangles(params string[] rows) =>
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 0.5 2 0\n$EndNodes\n"
        + $"$Elements\n{rows.Length}\n{string.Concat(rows.Select((row, k) => $"{k + 1} 2 0 {row}\n"))}$EndElements\n";

    private Finished Checks(int ranks, params string[] arguments) =>
        Run("mpiexec", ["-n", $"{ranks}", RankChecks, "in-parts", .. arguments]);
}
