namespace Stekloff.UnitTests.Problems.Scattering;

public class ScatteringTypeTests
{
    [Fact]
    public void AnIndexThatAmplifiesNeedsATarget()
    {
        const string Case = "problem.type=scattering problem.index=4-1i mesh.domain=square";
        Assert.StartsWith(
            "case.json: problem.index has a negative",
            Assert.Throws<InputException>(() => Samples.Prepare(Case)).Message
        );
        Assert.False(Samples.Prepare($"{Case} eigenvalues.target=1").Selection.ByAbsorption);
    }
}
