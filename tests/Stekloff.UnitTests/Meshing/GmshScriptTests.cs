using Stekloff.Meshing;

namespace Stekloff.UnitTests.Meshing;

public sealed class GmshScriptTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("stekloff").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void AnOrdinaryScriptGoesAsItIs()
    {
        string path = Write("Point(1) = {0, 0, 0}; // Exit;\n");
        Assert.Equal(path, new GmshScript(path, _folder).Location);
    }

    [Fact]
    public void SavingAndExitingGoButTheLinesKeepTheirNumbers()
    {
        var script = new GmshScript(Write("Save\n\"a;b.msh\";\nExit;\nBackground Field = 3;"), _folder);
        Assert.Equal("\n\n\nBackground Field = 3;\n", File.ReadAllText(script.Location));
        Assert.Equal("3", script.BackgroundField!.Trim());
    }

    private string Write(string text)
    {
        string path = Path.Combine(_folder, "body.geo");
        File.WriteAllText(path, text);
        return path;
    }
}
