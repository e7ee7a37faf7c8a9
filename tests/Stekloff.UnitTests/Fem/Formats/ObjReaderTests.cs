using static Stekloff.UnitTests.Fem.SampleSurfaces;

namespace Stekloff.UnitTests.Fem.Formats;

public class ObjReaderTests
{
    private static readonly string Vertices = Lines(Corners, corner => $"v {Words(corner)} 0.5 0.5 0.5");

    [Theory]
    [InlineData("", 1)]
    [InlineData("/1/1", 1)]
    [InlineData("//1", -8)]
    public void EveryWayToNameAVertexGivesTheCube(string suffix, int first) =>
        CheckCube($"# a cube; by hand\nmtllib a b.mtl\n{Vertices}vt 0 0\nvn 0 0 1\ns off\n{Faces(first, suffix)}");

    [Fact]
    public void FacesMayComeFirstAndRunOn() =>
        Assert.Equal(8, Volume(Close(Faces(1, "").Replace(" 2 ", " \\\n2 ") + Vertices)), 1e-12);

    [Fact]
    public void GroupsKeepTheirNames() =>
        Assert.Equal(
            ["wall", "the lid"],
            Close($"{Vertices}g wall\n{Faces(1, "").Replace("f 2", "g the lid\nf 2")}").GroupNames
        );

    [Fact]
    public void FaultsAreNamed()
    {
        Assert.Contains("line 9: a face names vertex 2000000000", Refusal($"{Vertices}f 1 2 2000000000\n"));
        Assert.Contains("numbered from 1", Refusal(Vertices + Faces(0, "")));
        Assert.Contains("cloud of points", Refusal(Vertices));
    }

    private static string Faces(int first, string suffix) =>
        Lines(Squares, face => $"f {string.Join(' ', face.Select(vertex => $"{first + vertex}{suffix}"))}");
}
