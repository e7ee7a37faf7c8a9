using Stekloff.Meshing;

namespace Stekloff.UnitTests.Meshing;

public class ScriptConstantsTests
{
    private readonly ScriptConstants _constants = new(new Dictionary<string, double> { ["r"] = 0.5, ["idle"] = 1 });

    [Theory]
    [InlineData("r = 1 +\n2; // r = 3;\nd = 2*r;", "r = 0.5;\n // r = 3;\nd = 2*r;")]
    [InlineData("If (!Exists(r)) r=DefineNumber[1, Name \"a;b\"]; EndIf", "If (!Exists(r)) r = 0.5; EndIf")]
    [InlineData("r = 1; r = r / 1000; R = 2; Mesh.r = 3;", "r = 0.5; r = r / 1000; R = 2; Mesh.r = 3;")]
    [InlineData("DefineConstant[a = 1, r = {2, Name \"r\"}];", "DefineConstant[a = 1, r = {2, Name \"r\"}];")]
    [InlineData("If (r == 1) a = \"idle = 2;\"; EndIf", "If (r == 1) a = \"idle = 2;\"; EndIf")]
    public void OnlyTheDefinitionChanges(string script, string expected)
    {
        Assert.Equal(expected, _constants.Apply(script, "a.geo"));
        Assert.Equal(["-setnumber", "r", "0.5"], _constants.Options);
    }

    [Fact]
    public void ANameThatIsAssignedTwiceIsNoConstant() =>
        Assert.StartsWith(
            "a.geo, line 2: r is",
            Assert.Throws<InputException>(() => _constants.Apply("r = 1;\nr = 2;", "a.geo")).Message
        );
}
