using System.Diagnostics;
using Xunit.Abstractions;

namespace Stekloff.Tests.Library;

/// <summary>Random round bodies against separation of variables: none missing, none extra, each within its estimate.</summary>
public class RoundBodyTests(ITestOutputHelper output) : Workspace
{
    [Fact]
    public void TheClosedFormAgreesWithTheReference()
    {
        RoundBody Disk(double centre, double[] radii, params Complex[] indices) => new(2, centre, radii, indices);
        (string Name, RoundScene Scene)[] cases =
        [
            ("pinhole", new(1, 4, Disk(0, [0.01, 1], new Complex(2, 1)))),
            ("two-disks", new(1, 4, Disk(0, [0, 1], new Complex(2, 0.05)), Disk(3, [0, 0.2], new Complex(3, 2)))),
            ("short-wave", new(20, 4, Disk(0, [0, 1], new Complex(2, 0.001)))),
            ("conductor", new(10, 4, Disk(0, [0, 1], new Complex(10, 50)))),
            ("cored-ball", new(1, 4, new RoundBody(3, 0, [0, 0.5, 1], [new(4, 1), 2]))),
        ];
        foreach ((string name, RoundScene scene) in cases)
            Solved.AssertClose(Exact.Named("faults.csv", name), scene.Expected()[..4], 1e-11);
    }

    [Fact]
    public void ASampleOfBodiesIsRight() => AssertRight(2, Enumerable.Range(1, 12));

    [Fact]
    [Trait("Suite", "slow")]
    public void ManyBodiesAreRight()
    {
        string[] spec = Environment.GetEnvironmentVariable("SEEDS")!.Split(' ');
        AssertRight(int.Parse(spec[0]), spec[1].Contains('-') ? Enumerable.Range(int.Parse(spec[1].Split('-')[0]), int.Parse(spec[1].Split('-')[1])) : spec[1..].Select(int.Parse));
    }

    private void AssertRight(int dimension, IEnumerable<int> seeds)
    {
        var faults = new List<string>();
        foreach (int seed in seeds)
        {
            var scene = RoundScene.Draw(seed, dimension);
            var clock = Stopwatch.StartNew();
            string? fault = Fault(scene, int.Parse(Environment.GetEnvironmentVariable("RANKS") ?? "1"), out double worst);
            string line = $"{dimension}D seed {seed}: {clock.Elapsed.TotalSeconds:F1} s, error over estimate {worst:F2}. {fault}";
            output.WriteLine(line);
            File.AppendAllText("/tmp/bodies.log", line + "\n");
            File.WriteAllText($"/tmp/bodies/{dimension}-{seed}.geo", scene.Geometry());
            File.WriteAllText($"/tmp/bodies/{dimension}-{seed}.json", scene.Case($"{dimension}-{seed}.geo").ToJsonString());
            if (fault is not null)
                faults.Add(line);
        }
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private string? Fault(RoundScene scene, int ranks, out double worst)
    {
        Write("scene.geo", scene.Geometry());
        Finished run = Run("timeout", "100", "mpiexec", "--bind-to", "none", "-n", $"{ranks}", Environment.GetEnvironmentVariable("PROG") ?? Program, "solve", WriteCase(scene.Case("scene.geo")), "--output", "out");
        worst = 0;
        return run.Status == 0 ? scene.Fault(LastResult(), out worst) : $"status {run.Status}: {string.Join(' ', run.Errors.Split('\n').Where(l => !l.StartsWith('[')))}";
    }
}
