using System.Text.Json.Nodes;
using System.Xml.Linq;
using CsCheck;
using Stekloff.Studies;

namespace Stekloff.Tests.Cli;

public class SweepTests : Workspace
{
    private static readonly int[] Modes = [0, 1, 1, 2, 2];

    private JsonNode[] Points => [.. ReadJson("out/sweep.json")["points"]!.AsArray()!];

    [Theory]
    [InlineData(1, "auto", 1e-8)]
    [InlineData(3, "auto", 1e-8)]
    [InlineData(2, "direct", 1e-7)]
    [InlineData(2, "multigrid-correction", 1e-7)]
    [InlineData(2, "two-grid", 1e-7)]
    [InlineData(2, "two-scale", 1e-7)]
    public void BranchesPassCrossingsAndPoles(int ranks, string method, double tolerance)
    {
        string[] fixedMesh = method == "auto" ? [] : ["element.order=6", "method.refinements=1"];
        Sweep(
                Scattering("disk", "4", 12, [$"method.name={method}", "eigenvalues.count=5", .. fixedMesh]),
                ranks,
                "--vary",
                "problem.wavenumber=0.5:2.75:10"
            )
            .Expect(0);
        Assert.Equal(ranks, (int)ReadJson("out/sweep.json")["groups"]!);
        string[][] rows = [.. File.ReadLines(Path.Combine(Folder, "out/sweep.csv")).Select(line => line.Split(','))];
        Assert.Equal(
            ["point", "problem.wavenumber", "index", "re", "im", "errorEstimate", "trusted", "error"],
            rows[0]
        );
        Assert.Equal(51, rows.Length);
        Solved.AssertClose(
            rows[1..].Select(row => Disk.Eigenvalue(Modes[int.Parse(row[2]) - 1], double.Parse(row[1]), 4)),
            rows[1..].Select(row => (Complex)double.Parse(row[3])),
            tolerance
        );
        Assert.Equal("svg", XDocument.Load(Path.Combine(Folder, "out/sweep.svg")).Root!.Name.LocalName);
    }

    [Fact]
    public void TwoKeysMakeAGridFromRealToComplex()
    {
        Sweep(
                Scattering("disk", "4", 8, "method.name=auto", "eigenvalues.count=3"),
                3,
                "--vary",
                "problem.index=4:4+2i:3",
                "--vary",
                "problem.wavenumber=0.5,1,6",
                "--groups",
                "2"
            )
            .Expect(0);
        Assert.Equal(9, Points.Length);
        foreach ((int p, JsonNode point) in Points.Index())
            Solved.AssertClose(
                Modes[..3].Select(m => Disk.Eigenvalue(m, new[] { 0.5, 1, 6 }[p % 3], new Complex(4, p / 3))),
                Solved.ValuesOf(point),
                1e-8
            );
    }

    [Fact]
    public void AKeyOfTheMeshStartsANewTrack()
    {
        Sweep(
                Steklov("unit-square", "1", 4, "eigenvalues.count=1"),
                2,
                "--vary",
                "problem.reaction=2,1",
                "--vary",
                "mesh.cells=8,16,32"
            )
            .Expect(0);
        double[] errors =
        [
            .. Points[3..]
                .Select(point => (Solved.ValuesOf(point)[0] - Exact.Steklov("unit-square", "1")[0]).Magnitude),
        ];
        Assert.All([errors[0] / errors[1], errors[1] / errors[2]], ratio => Assert.InRange(ratio, 3.7, 4.3));
    }

    [Fact]
    public void AFailedPointLosesNoOther()
    {
        Finished run = Sweep(
            Scattering(
                "disk",
                "4",
                8,
                "method.name=adaptive",
                "element.order=4",
                "method.tolerance=1e-7",
                "eigenvalues.count=1"
            ),
            2,
            "--vary",
            "problem.index==cmd|' /C x',2,3-1i,4"
        );
        run.Expect(3, "Point 3 (problem.index=3-1i): failed");
        Assert.Equal([false, true, false, true], Points.Select(point => (bool)point["trusted"]!));
        Solved.AssertClose(
            [Disk.Eigenvalue(0, 1, 2), Disk.Eigenvalue(0, 1, 4)],
            Points.SelectMany(Solved.ValuesOf),
            1e-7
        );
        Assert.Contains("\n1,'=cmd|", File.ReadAllText(Path.Combine(Folder, "out/sweep.csv")));
    }

    [Fact]
    public void AStoppedSweepResumesOnOtherRanks()
    {
        JsonObject definition = Scattering("disk", "4", 12, "element.order=7", "eigenvalues.count=3");
        string[] vary = ["--vary", "problem.wavenumber=0.4:2.2:60"];
        Running job = Start(
            "mpiexec",
            ["-n", "2", Program, "sweep", WriteCase(definition), "--output", "out", .. vary]
        );
        job.AwaitFile(Path.Combine(Folder, "out/checkpoint/point-6"));
        Succeed("sh", "-c", $"kill -USR1 {job.Id}");
        job.Wait(TimeSpan.FromSeconds(10)).Expect(1, "stopped by a signal");
        Sweep(definition, 1, "--resume", "--vary", "problem.wavenumber=0.4:2.2:61").Expect(2, "its --vary differs");

        Sweep(definition, 3, ["--resume", .. vary]).Expect(0);
        Assert.InRange((int)ReadJson("out/sweep.json")["resumedPoints"]!, 7, 59);
        foreach (JsonNode point in Points)
            Solved.AssertClose(
                Modes[..3].Select(m => Disk.Eigenvalue(m, double.Parse((string)point["values"]![0]!), 4)),
                Solved.ValuesOf(point),
                1e-6
            );
        Sweep(definition, 2, ["--resume", .. vary]).Expect(0, "60 of them from the checkpoint");
    }

    [Fact]
    public void EveryPointBelongsToOneGroup() =>
        Gen.Select(Gen.Int[2, 30], Gen.Int[2, 6], Gen.Int[0, 3], Gen.Int[1, 9])
            .Sample(
                (columns, rows, followed, groups) =>
                {
                    var plan = new SweepPlan([
                        $"{(followed / 2 == 0 ? "mesh.cells" : "problem.index")}=1:{rows}:{rows}",
                        $"{(followed % 2 == 0 ? "mesh.scale" : "problem.wavenumber")}=1:{columns}:{columns}",
                    ]);
                    int[] steps = [.. Enumerable.Range(0, rows * columns)];
                    Assert.Equal(steps, plan.Path.Select(point => point.Number).Order());
                    Assert.Equal(
                        steps,
                        Enumerable.Range(0, groups).SelectMany(group => plan.Share(steps, group, groups, 0.3))
                    );
                    Assert.All(
                        plan.Path.Zip(plan.Path[1..]).Where(pair => pair.First.Track == pair.Second.Track),
                        pair =>
                            Assert.Equal(
                                1,
                                pair.First.Values.Zip(pair.Second.Values, (a, b) =>
                                        Math.Abs(double.Parse(a) - double.Parse(b))
                                    )
                                    .Sum(),
                                1e-9
                            )
                    );
                },
                seed: "0N0XIzNsQ0O2",
                threads: 1
            );

    private Finished Sweep(JsonObject definition, int ranks, params string[] more) =>
        OnRanks(ranks, ["sweep", WriteCase(definition), "--output", "out", .. more]);
}
