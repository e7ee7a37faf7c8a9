using Stekloff.Methods;

namespace Stekloff.UnitTests.Methods;

public class LocalParallelTests
{
    /// <summary>A region that holds the whole body makes the scheme a two-grid scheme on its finest mesh.</summary>
    [Fact]
    public void ARegionThatHoldsEverythingGivesTheTwoGridScheme()
    {
        const string Case = "problem.type=scattering problem.index=4+4i mesh.domain=l-shape mesh.cells=8";
        const string Region = """method.regions=[{"center":[0,0],"halfWidth":9}]""";
        Near.Equal(
            Samples.Solve(new TwoGrid(isDefinite: false), $"{Case} method.refinements=2"),
            Samples.Solve(new LocalParallel(), $"{Case} method.refinements=1 method.localRefinements=1 {Region}"),
            1e-6
        );
    }
}
