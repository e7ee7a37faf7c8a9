namespace Stekloff.Tests.Cli;

public class BadInputTests : Workspace
{
    private const string Stokes = "solve case.json --set problem={\"type\":\"stokes\"} --set ";
    private const string OnFile = "solve case.json --set mesh=null --set mesh.file=";

    [Theory]
    [InlineData("solve missing.json", "missing.json does not exist")]
    [InlineData("solve broken.json", "broken.json, line 2")]
    [InlineData("solve /dev/zero", "larger than the limit")]
    [InlineData("solv case.json", "Did you mean \"solve\"?")]
    [InlineData("solve case.json -eps_view", "PETSc options go after --")]
    [InlineData("solve case.json --set mesh.cels=4", "Did you mean \"cells\"?")]
    [InlineData("solve case.json --set element.order=9", "element.order must be")]
    [InlineData("solve case.json --set mesh.domain=ball --set element.order=5", "from 1 to 4 in 3D")]
    [InlineData("solve case.json --set mesh.refinements=16", "GB of memory")]
    [InlineData("solve case.json --set mesh.domain=unit-cube --set mesh.cells=5000", "GB of memory")]
    [InlineData("solve case.json --set eigenvalues.count=100", "this mesh has only 16")]
    [InlineData("solve case.json --set problem.index=4-4i", "negative imaginary part")]
    [InlineData("solve case.json --set problem.index=1/(x-x)", "not finite")]
    [InlineData("solve case.json --set problem.boundary.dirichlet=[1,2,3,4]", "leaves no boundary")]
    [InlineData("solve case.json --set problem.boundary.neumann=lft", "Did you mean \"left\"?")]
    [InlineData("solve case.json --set method.name=local --set method.regions={\"center\":[9,9]}", "holds no cell")]
    [InlineData("detect fields.csv --wavenumber 2 --radius 1 --center 1,2", "with spaces between them")]
    [InlineData("solve case.json --output case.json/inside", "cannot be written")]
    [InlineData("solve case.json --set problem.type=stokes", "stokes has no coefficient")]
    [InlineData(Stokes + "method.name=local", "Use auto, direct or two-scale")]
    [InlineData(Stokes + "mesh.cells=1", "too coarse for this element")]
    [InlineData(Stokes + "element.family=mini --set method.name=auto", "use taylor-hood")]
    [InlineData("sweep case.json --vary problem.wavnumber=1:2:3", "Did you mean \"wavenumber\"?")]
    [InlineData("sweep case.json --vary problem.wavenumber=1,5:2:3", "decimal points")]
    [InlineData("sweep case.json --vary problem.wavenumber=1:2:0.1", "number of points")]
    [InlineData("sweep case.json --vary problem.reaction=1,2", "would change nothing")]
    [InlineData("sweep case.json --vary problem.index.core=1,2", "It has \"domain\" (1)")]
    [InlineData("fit case.json --measured case.json --unknown domain", "no header with the columns re and im")]
    [InlineData("fit case.json --measured data.csv --unknown domian", "Did you mean \"domain\"?")]
    [InlineData("fit case.json --measured data.csv --unknown domain default", "share cells")]
    [InlineData(
        "fit case.json --measured data.csv --unknown domain --set problem.index=4+x",
        "must be a number to start"
    )]
    [InlineData("scale case.json --ranks 1,2", "without mpiexec")]
    [InlineData("report results/case", "is damaged")]
    [InlineData(OnFile + "absent.msh", "absent.msh does not exist")]
    [InlineData(OnFile + "cut.msh", "truncated")]
    [InlineData(OnFile + "bad.geo", "Gmsh could not mesh bad.geo")]
    [InlineData(OnFile + "l.msh --set problem.index.core=2", "It has \"the body\" (7)")]
    public void EveryRankExitsWithOneMessageAndResultsStay(string arguments, string cause)
    {
        Write("case.json", Scattering("square", "4", 4).ToJsonString());
        Write("broken.json", "{\n  \"problem\" 4\n}");
        Write("data.csv", "re,im\n1,0\n");
        Write("bad.geo", "Point(1) = {0, 0, 0};\nLine(1) = {1, ;\n");
        if (arguments.Contains(".msh"))
            Write("cut.msh", File.ReadAllText(Gmsh(Geometries.LShape, "l.msh"))[..5000]);
        Directory.CreateDirectory(Path.Combine(Folder, "results/case"));
        string earlier = Write("results/case/result.json", "earlier");

        // The shell reports each rank's own status, which mpiexec would hide.
        Finished run = Succeed(
            "mpiexec",
            ["-n", "3", "sh", "-c", "\"$0\" \"$@\"; echo $?", Program, .. arguments.Split(' ')]
        );
        Assert.Equal(["2", "2", "2"], run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        string message = Assert.Single(run.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.StartsWith("error: ", message);
        Assert.Contains(cause, message);
        Assert.Equal([earlier], Directory.GetFiles(Path.GetDirectoryName(earlier)!));
        Assert.Equal("earlier", File.ReadAllText(earlier));
    }

    [Fact]
    public void ABadPetscOptionIsBadInput()
    {
        Finished run = TrySolve(Scattering("square", "4", 8), 2, "--", "-eps_type", "nonsense");
        Assert.Equal(2, run.Status);
        Assert.Contains(
            "nonsense",
            run.Errors.Split('\n').Single(line => line.StartsWith("error:", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void AFailureWhileWritingLeavesEarlierResultsWhole()
    {
        Complex[] earlier = Solve(Scattering("square", "4", 8), 2).Values;
        Directory.CreateDirectory(Path.Combine(Folder, "out/eigenfunctions-1.vtu"));
        Assert.Equal(2, TrySolve(Scattering("square", "5", 8, "output.fields=true"), 2).Status);
        Assert.Equal(earlier, LastResult().Values);
        Assert.Equal(
            ["eigenvalues.csv", "report.html", "result.json"],
            Directory.GetFiles(LastResult().Folder).Select(Path.GetFileName).Order()
        );
    }
}
