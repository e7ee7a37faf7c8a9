using System.Text.RegularExpressions;

namespace Stekloff.Tests.Cluster;

/// <summary>What scripts/package has made, installed outside the checkout.</summary>
[Trait("Suite", "install")]
public class InstallationTests : Workspace
{
    private static readonly string Packages = Path.Combine(Root, "artifacts/packages");
    private static readonly string Example = Path.Combine(Root, "examples/slit.json");

    [Fact]
    public void TheToolBuildsItsShimAndSolves()
    {
        Succeed(
            "env",
            $"NUGET_PACKAGES={Folder}/cache",
            "dotnet",
            "tool",
            "install",
            "StekloffParallel.Tool",
            "--source",
            Packages,
            "--tool-path",
            "tools"
        );
        Array.ForEach(
            Directory.GetFiles(Path.Combine(Folder, "tools"), "libstekloff_*.so", SearchOption.AllDirectories),
            File.Delete
        );
        string tool = Path.Combine(Folder, "tools/stekloff");
        Run(tool, "info").Expect(1, "stekloff setup");
        Run("env", "PETSC_DIR=/nowhere", "SLEPC_DIR=/nowhere", "PKG_CONFIG_LIBDIR=/nowhere", tool, "setup")
            .Expect(1, "Set PETSC_DIR and SLEPC_DIR");
        Succeed(tool, "setup");
        Succeed(tool, "scale", Example, "--ranks", "2", "--output", "study");
        Succeed("mpiexec", "-n", "2", tool, "solve", Example, "--output", "out");
        AssertSolved("out");
    }

    [Fact]
    public void TheArchiveNeedsNoDotnet()
    {
        Succeed("tar", "-xf", Directory.GetFiles(Packages, "*.tar.gz").Single(), "--strip-components=1");
        Succeed("env", "DOTNET_ROOT=/nowhere", "mpiexec", "-n", "2", "./stekloff", "solve", "examples/slit.json");
        AssertSolved("results/slit");
        Assert.True(Exists("libcoreclr.so") && Exists("jobs/solve.sbatch"));
    }

    [Fact]
    public void TheLibraryRunsTheManualsExample()
    {
        Succeed("dotnet", "new", "console", "--name", "Example", "--output", ".", "--no-restore");
        Write(
            "Program.cs",
            Regex
                .Match(
                    File.ReadAllText(Path.Combine(Root, "docs/installation.md")),
                    "```csharp\n(.*?)```",
                    RegexOptions.Singleline
                )
                .Groups[1]
                .Value
        );
        Succeed(
            "dotnet",
            "add",
            "package",
            "StekloffParallel",
            "--version",
            typeof(Result).Assembly.GetName().Version!.ToString(3),
            "--no-restore"
        );
        Succeed(
            "dotnet",
            "build",
            "--output",
            "bin",
            "--packages",
            "cache",
            "--disable-build-servers",
            $"-p:RestoreAdditionalProjectSources={Packages}"
        );
        string[] lines = Succeed("mpiexec", "-n", "2", "bin/Example")
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(4, lines.Length);
        AssertSolved("results/slit");
    }

    [Fact]
    public void ACloneBuildsAndSolves()
    {
        Succeed("git", "clone", "--quiet", new Uri(Root).AbsoluteUri, "clone");
        Succeed(Path.Combine(Folder, "clone/scripts/run"), "clone/examples/slit.json");
        AssertSolved("results/slit");
    }

    private void AssertSolved(string folder) =>
        new Solved(Path.Combine(Folder, folder)).AssertNear(Exact.Scattering("slit", "4+4i"), 2e-8);
}
