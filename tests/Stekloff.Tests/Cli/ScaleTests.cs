using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Stekloff.Tests.Cli;

public class ScaleTests : Workspace
{
    private static JsonObject Square => Scattering("square", "4+4i", 16, "method.name=multigrid-correction");

    private JsonNode[] Runs => [.. ReadJson("out/scale.json")["runs"]!.AsArray()!];

    [Fact]
    public void AStrongStudyGathersItsRunsAndMarksTheOversubscribed()
    {
        Succeed(
            "env",
            "STEKLOFF_LAUNCHER=taskset --cpu-list 0 mpiexec --bind-to none",
            Program,
            "scale",
            WriteCase(Square),
            "--ranks",
            "3,1,2",
            "--output",
            "out"
        );
        string[][] csv = [.. File.ReadLines(Path.Combine(Folder, "out/scale.csv")).Select(line => line.Split(','))];
        string[] Column(string name) => [.. csv[1..].Select(row => row[Array.IndexOf(csv[0], name)])];
        Assert.Equal(["1", "2", "3"], Column("ranks"));
        Assert.Equal(["false", "true", "true"], Column("oversubscribed"));
        Assert.Equal(["true", "true", "true"], Column("agrees"));
        Assert.Equal([false, true, true], Column("sentBytes").Select(bytes => bytes != "0"));
        Assert.All(Column("multigridSeconds"), seconds => Assert.True(double.Parse(seconds) > 0));
        Assert.Equal(
            (double)Runs[0]["seconds"]! / (double)Runs[2]["seconds"]! / 3,
            double.Parse(Column("efficiency")[2]),
            1e-12
        );
        Assert.Contains("Speed-up", XDocument.Load(Path.Combine(Folder, "out/scale.svg")).Root!.Value);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AWeakStudyKeepsTheUnknownsOfEachRank(bool fromFile)
    {
        JsonObject definition = Square;
        if (fromFile)
            definition["mesh"] = new JsonObject { ["file"] = Gmsh(Geometries.LShape, "l.msh") };
        Succeed(Program, "scale", WriteCase(definition), "--ranks", "1,2,4", "--weak", "--output", "out");
        Assert.All(Runs, run =>
            Assert.InRange((double)run["unknowns"]! / (int)run["ranks"]! / (double)Runs[0]["unknowns"]!, 0.85, 1.15)
        );
    }

    [Fact]
    public void RunsThatDisagreeOrFailAreReported()
    {
        Write(
            "launch",
            """
            [ "$2" = 3 ] && exit 7
            [ "$2" = 2 ] && sed -i 's/4i/4.001i/' case.json
            exec mpiexec "$@"
            """
        );
        string[] study = ["STEKLOFF_LAUNCHER=sh launch", Program, "scale", "case.json", "--output", "out", "--ranks"];
        WriteCase(Square);
        Run("env", [.. study, "1,2"]).Expect(3, "On 2 ranks, an eigenvalue differs");
        Run("env", [.. study, "1,3"]).Expect(1, "The run on 3 ranks ended with status 7");
        Run("env", [.. study, "1,two"]).Expect(2, "--ranks must list");
        Run("env", [.. study, "1,2", "--weak", "--set", "method.name=auto"]).Expect(2, "chooses its own");
    }
}
