using Stekloff.Cases;

namespace Stekloff.UnitTests.Cases;

public class CaseDefaultsTests
{
    [Fact]
    public void EveryMethodCompletesOnceAndForAll()
    {
        foreach (string name in Catalogue.MethodNames)
        {
            CaseDefinition once = CaseDefaults.Complete(
                Samples.Case($"problem.type=steklov mesh.domain=square method.name={name}"),
                Assert.Fail
            );
            Assert.Equal(name, once.Method.Name);
            Assert.Equal(once, CaseDefaults.Complete(once, Assert.Fail));
        }
    }

    [Fact]
    public void AMethodThatDoesNotSuitAProblemNamesThoseThatDo()
    {
        CaseDefinition given = Samples.Case("problem.type=stokes mesh.domain=square method.name=local");
        string message = Assert.Throws<InputException>(() => CaseDefaults.Complete(given, Assert.Fail)).Message;
        Assert.StartsWith("case.json: method.name local does not apply to stokes. Use auto, ", message);
        Assert.Contains("two-scale", message);
        Assert.DoesNotContain("two-grid", message);
    }
}
