using System.Text.Json;
using System.Text.Json.Nodes;

namespace Stekloff.Tests.Support;

/// <summary>A scratch folder in which tests run the built program under a real mpiexec.</summary>
public abstract class Workspace : IDisposable
{
    public static string Root { get; } = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../.."));

    public static string Data { get; } = Path.Combine(Root, "tests/Stekloff.Tests/Data");

    public static string Program { get; } = Path.Combine(Root, "artifacts/stekloff/stekloff");

    public static string RankChecks { get; } =
        Path.Combine(AppContext.BaseDirectory.Replace("Stekloff.Tests", "Stekloff.RankChecks"), "Stekloff.RankChecks");

    public static string[] Methods { get; } =
    ["direct", "two-grid", "two-grid-definite", "local", "multigrid-correction", "multilevel-correction"];

    protected string Folder { get; } = Directory.CreateTempSubdirectory("stekloff test é ").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// A case from "key.path=value" settings, whose values are JSON if they open with a bracket. Its method is direct
    /// unless they say.
    /// </summary>
    protected static JsonObject Case(params string[] settings)
    {
        var root = new JsonObject();
        foreach (string[] setting in settings.Prepend("method.name=direct").Select(text => text.Split('=', 2)))
        {
            string[] names = setting[0].Split('.');
            JsonNode parent = names[..^1].Aggregate((JsonNode)root, (node, name) => node[name] ??= new JsonObject());
            parent[names[^1]] = setting[1][0] is '[' or '{' ? JsonNode.Parse(setting[1]) : setting[1];
        }
        return root;
    }

    protected static JsonObject Scattering(string domain, string index, int cells, params string[] more) =>
        Case([
            "problem.type=scattering",
            $"problem.index={index}",
            $"mesh.domain={domain}",
            $"mesh.cells={cells}",
            .. more,
        ]);

    protected static JsonObject Steklov(string domain, string reaction, int cells, params string[] more) =>
        Case([
            "problem.type=steklov",
            $"problem.reaction={reaction}",
            $"mesh.domain={domain}",
            $"mesh.cells={cells}",
            .. more,
        ]);

    protected string Write(string name, string text)
    {
        File.WriteAllText(Path.Combine(Folder, name), text);
        return Path.Combine(Folder, name);
    }

    protected Running Start(string program, params string[] arguments) => new(Folder, program, arguments);

    protected Finished Run(string program, params string[] arguments) =>
        Start(program, arguments).Wait(TimeSpan.FromMinutes(5));

    /// <summary>Runs the program under mpiexec.</summary>
    protected Finished OnRanks(int ranks, params string[] arguments) =>
        Run("mpiexec", ["-n", $"{ranks}", Program, .. arguments]);

    protected string WriteCase(JsonObject definition) => Write("case.json", definition.ToJsonString());

    protected JsonNode ReadJson(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, name)))!;

    protected bool Exists(string name) => Path.Exists(Path.Combine(Folder, name));

    protected Finished Succeed(string program, params string[] arguments) => Run(program, arguments).Expect(0);

    /// <summary>Runs "stekloff solve" into the folder "out".</summary>
    protected Finished TrySolve(JsonObject definition, int ranks, params string[] more) =>
        OnRanks(ranks, ["solve", WriteCase(definition), "--output", "out", .. more]);

    protected Solved LastResult() => new(Path.Combine(Folder, "out"));

    protected Solved Solve(JsonObject definition, int ranks = 1, params string[] more)
    {
        TrySolve(definition, ranks, more).Expect(0);
        return LastResult();
    }

    /// <summary>Solves several cases in one MPI job, through the library. All must be trusted.</summary>
    protected Solved[] SolveAll(int ranks, IEnumerable<JsonObject> cases)
    {
        string batch = Path.GetRandomFileName()[..6];
        string[] paths = [.. cases.Select((definition, i) => Write($"{batch}-{i}.json", definition.ToJsonString()))];
        Succeed("mpiexec", ["-n", $"{ranks}", RankChecks, "solve-all", .. paths]);
        Solved[] results = Array.ConvertAll(paths, path => new Solved(Path.ChangeExtension(path, "out")));
        Assert.All(results, result =>
            Assert.True((bool)result.Json["trusted"]!, $"{result}: {string.Join(' ', result.Warnings)}")
        );
        return results;
    }

    /// <summary>Meshes a geometry with the real Gmsh.</summary>
    protected string Gmsh(string geometry, string name, params string[] options)
    {
        Succeed("gmsh", [Write("geometry.geo", geometry), "-3", "-v", "1", "-o", name, .. options]);
        return Path.Combine(Folder, name);
    }

    /// <summary>
    /// A position in each cell, then the named fields there, as VTK itself reads and interpolates them.
    /// </summary>
    protected double[][] Samples(Solved solved, params string[] names)
    {
        Finished read = Succeed(
            "/usr/bin/python3",
            Path.Combine(Root, "tests/Stekloff.Tests/Data/read_fields.py"),
            Path.Combine(solved.Folder, "eigenfunctions.pvtu")
        );
        Assert.Empty(read.Errors);
        JsonNode fields = JsonNode.Parse(read.Output)!;
        Assert.Equal(names, fields["names"].Deserialize<string[]>());
        return fields["samples"].Deserialize<double[][]>()!;
    }
}
