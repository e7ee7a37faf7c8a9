using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Spaces;

public class LevelTests
{
    public static TheoryData<string, string> Transfers { get; } =
        new()
        {
            { "l-shape", "uniform" },
            { "l-shape", "bisection" },
            { "l-shape", "degree" },
            { "unit-cube", "uniform" },
            { "unit-cube", "bisection" },
            { "unit-cube", "degree" },
        };

    [Theory]
    [MemberData(nameof(Transfers))]
    public void EveryTransferKeepsPolynomials(string domain, string kind)
    {
        static double Quadratic(double[] x) => 1 + x[0] * x[1] - 2 * x[1] * x[1];
        Level fine = Refined(domain, kind);
        using Block coarse = Samples.Interpolate(fine.Parent!.Space, Quadratic);
        using Block expected = Samples.Interpolate(fine.Space, Quadratic);
        using Block prolonged = fine.Prolong(coarse);
        using Block carried = fine.Carry(OneRank.NewJob(), coarse);
        Near.Equal(expected, prolonged, 1e-13);
        Near.Equal(expected, carried, 1e-13);
    }

    [Theory]
    [MemberData(nameof(Transfers))]
    public void RestrictionIsTheTransposeOfProlongation(string domain, string kind)
    {
        Level fine = Refined(domain, kind);
        using Block x = Samples.Noise(fine.Parent!.Space, 2);
        using Block y = Samples.Noise(fine.Space, 2, seed: 2);
        using Block prolonged = fine.Prolong(x);
        using Block restricted = fine.Restrict(y, x.Space);
        Near.Equal(prolonged.Dot(y).Entries, x.Dot(restricted).Entries, 1e-12);
    }

    private static Level Refined(string domain, string kind)
    {
        var coarse = new Level(Samples.SpaceOn(domain, 2, order: 2));
        if (kind != "bisection")
            return kind == "uniform" ? coarse.Refine(3) : coarse.Raise(4);
        var bisection = new DistributedBisection(coarse.Space.Mesh);
        bisection.Cut(cell => cell == 0);
        bisection.Cut(cell => cell % 3 == 0);
        (DistributedMesh mesh, Lineage lineage) = bisection.Finish();
        return coarse.Child(mesh, lineage, order: 3);
    }
}
