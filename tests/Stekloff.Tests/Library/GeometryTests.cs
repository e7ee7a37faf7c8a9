using System.Text;
using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

/// <summary>Geometries as people write them: each is solved right, or refused with its true cause.</summary>
public class GeometryTests : Workspace
{
    private const string Occ = "SetFactory(\"OpenCASCADE\");\n";
    private static readonly Complex[] UnitDisk = [0, 1, 1, 2];

    [Theory]
    [InlineData("overlap", 2, "two parts overlap near")]
    [InlineData("hanging-node", 2, "the node at (1, 0.5) hangs")]
    [InlineData("unglued", 0, "BooleanFragments")]
    [InlineData("tagged-core", 0, "Surface 3 is in no physical group")]
    [InlineData("point-contact", 0, "meet only in a point at (1, 1)")]
    public void AnUnsoundBodyHasItsFaultNamed(string name, int status, string message) =>
        TryFault(name).Expect(status, message);

    [Theory]
    [InlineData("Box(1) = {0, 0, 0, 2, 1, 1}; Sphere(2) = {1, 0.5, 0.5, 0.3};", 2, "overlap near")]
    [InlineData("Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0.2, 0.2, 1, 0.5, 0.5};", 0, "BooleanFragments")]
    [InlineData(
        "Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 1, 0, 1, 1, 1}; Coherence;",
        0,
        "meet only in a point or an edge"
    )]
    public void SoHasAnUnsoundSolid(string script, int status, string message) =>
        OnRanks(2, "check", WriteCase(Body(Write("body.geo", Occ + script)))).Expect(status, message);

    [Fact]
    public void TheAdviceOnOverlappingPartsWorks()
    {
        Write(
            "body.geo",
            Occ + "Disk(1) = {0, 0, 0, 1}; Disk(2) = {0.2, 0, 0, 0.3}; BooleanFragments{Surface{:}; Delete;}{}"
        );
        Solve(Body("body.geo")).AssertWithinEstimates(UnitDisk, 1e-8);
    }

    [Fact]
    public void AGroupOnOneFaceLeavesTheSolidWhole()
    {
        TryFault("tagged-face").Expect(0);
        Assert.Equal(3, (int)LastResult().Json["dimension"]!);
    }

    [Theory]
    [InlineData("recombined")]
    [InlineData("incomplete")]
    [InlineData("self-meshing")]
    public void AScriptsOwnMeshingDoesNotSpoilTheDisk(string name)
    {
        TryFault(name).Expect(0);
        LastResult().AssertWithinEstimates(UnitDisk, 1e-8);
    }

    [Theory]
    [InlineData("spline", 1e-8)]
    [InlineData("coated-disk", 1e-8)]
    [InlineData("cored-ball", 1e-4)]
    public void ACurvedBodyHasItsReferenceValues(string name, double tolerance)
    {
        TryFault(name).Expect(0);
        LastResult().AssertWithinEstimates(Exact.Named("faults.csv", name), tolerance, blur: 1e-10);
    }

    [Theory]
    [InlineData("torus")]
    [InlineData("cone")]
    [InlineData("ellipsoid")]
    [InlineData("fillet")]
    public void AnOrdinarySolidIsSolvedToTheTolerance(string name)
    {
        TryFault(name).Expect(0);
        Solved solved = LastResult();
        Assert.InRange(solved.Values[0].Magnitude, 0, 1e-9);
        Assert.All(solved.Values.Zip(solved.Estimates).Skip(1), pair =>
            Assert.InRange(pair.Second, 0, 1e-4 * Math.Max(1, pair.First.Real))
        );
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void AScriptInAnyEncodingFindsWhatItIncludesAndMerges(string encoding)
    {
        void Save(string name, string text) =>
            File.WriteAllText(Path.Combine(Folder, name), text, Encoding.GetEncoding(encoding));
        Directory.CreateDirectory(Path.Combine(Folder, "parts"));
        Succeed("gmsh", Write("disk.geo", Occ + "Disk(1) = {0, 0, 0, 1};"), "-0", "-o", "parts/disk.brep");
        Save("parts/load.geo", "// pièce\r\nMerge \"disk.brep\";\r\n");
        Save(
            "body.geo",
            Occ
                + "Include \"parts/load.geo\";\r\nPhysical Surface(\"métal\") = {1};\r\nMesh 2;\r\nSave "
                + "\"own.msh\";\r\n"
        );

        // The case spells the accent as a letter of its own.
        JsonObject definition = Body("body.geo");
        definition["problem"]!["reaction"] = new JsonObject { ["me\u0301tal"] = 0 };
        Solve(definition).AssertWithinEstimates(UnitDisk, 1e-8);
        Assert.False(Exists("own.msh"));
    }

    [Theory]
    [InlineData("body.msh", "-format", "msh22", "-save_parametric")]
    [InlineData("body.msh", "-format", "msh41", "-save_parametric")]
    [InlineData("body.msh", "-format", "msh22", "-save_all")]
    [InlineData("body.mesh", "-format", "mesh")]
    [InlineData("body.msh", "-string", "Mesh.RecombineAll = 1;")]
    [InlineData("body.msh", "-string", "Mesh.RecombineAll = 1; Mesh.SecondOrderIncomplete = 1;")]
    public void ASecondOrderMeshKeepsItsCurvatureHoweverItIsSaved(string name, params string[] options)
    {
        // Straight cells of this size are 0.3% off.
        const string Disk = Occ + "Disk(1) = {0, 0, 0, 1}; Physical Surface(\"all\") = {1}; Mesh.MeshSizeMax = 0.2;";
        Solve(Body(Gmsh(Disk, name, ["-order", "2", .. options]), "method.tolerance=1e-4")).AssertNear(UnitDisk, 2e-4);
    }

    [Fact]
    public void OneFileOfASplitMeshIsRefused()
    {
        Gmsh(Geometries.LShape, "body.msh", "-part", "2", "-part_split");
        OnRanks(1, "check", WriteCase(Body("body_1.msh"))).Expect(2, "holds only partition");
    }

    [Fact]
    public void ATiltedPlaneWithSixDigitsIsAPlane()
    {
        string[] lines = File.ReadAllLines(
            Gmsh(Geometries.LShape + "Rotate{{1, 2, 3}, {0, 0, 0}, 1}{Surface{1};}", "body.msh", "-format", "msh22")
        );
        string Shortened(string line) => string.Join(' ', line.Split(' ').Select(word => $"{double.Parse(word):G6}"));
        for (int k = Array.IndexOf(lines, "$Nodes") + 2; lines[k] != "$EndNodes"; k++)
            lines[k] = Shortened(lines[k]);
        Write("body.msh", string.Join('\n', lines).Replace("2.2 0 8", "2.0 0 8") + '\n');
        Solve(Body("body.msh", "method.tolerance=1e-5")).AssertNear(Exact.Steklov("l-shape", "0"), 3e-5);
    }

    private static JsonObject Body(string file, params string[] more) =>
        Case(["problem.type=steklov", $"mesh.file={file}", "method.name=auto", .. more]);

    private Finished TryFault(string name) =>
        OnRanks(1, "solve", Path.Combine(Data, "faults", $"{name}.json"), "--output", "out");
}
