using Stekloff.Adaptivity;
using Stekloff.Fem;
using Stekloff.Fem.Meshes;
using Stekloff.Methods.Parts;

namespace Stekloff.UnitTests.Adaptivity;

public class FirstSpaceTests
{
    /// <summary>Linear elements leave a wave the relative error (kh)² / 24.</summary>
    [Fact]
    public void TheDispersionOfLinearElementsIsTheClassicalOne() =>
        Assert.Equal(0.1, FirstSpace.PhaseAcrossCell(1, 0.01 / 24), 1e-14);

    [Fact]
    public void TheSmallestCellsLieAtTheSlitsTip()
    {
        using MethodRun run = Samples.Run("problem.type=steklov mesh.domain=slit");
        Mesh mesh = Steering.For(run, hasManyModes: false).FirstSpace().Mesh.Local;
        int smallest = Indices.UpTo(mesh.CellCount).MinBy(mesh.Diameter);
        double distance = double.Hypot(mesh.Centroid(smallest, 0), mesh.Centroid(smallest, 1));
        Assert.InRange(mesh.Diameter(smallest), 0, 0.02);
        Assert.InRange(distance, 0, 2 * mesh.Diameter(smallest));
    }
}
