using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

/// <summary>Eigenfunctions as VTK itself reads and interpolates them.</summary>
public class FieldTests : Workspace
{
    [Theory]
    [InlineData("disk", 16, 6, 1e-6)]
    [InlineData("disk", 64, 1, 2e-3)]
    [InlineData("ball", 4, 4, 5e-3)]
    public void TheFirstEigenfunctionHasItsClosedForm(string domain, int cells, int order, double tolerance)
    {
        // exp(r²) solves Δu = (2d + 4r²) u. With unit norm on the boundary, it is exp(r² − 1) over the root of the
        // boundary's measure.
        int dimension = domain == "disk" ? 2 : 3;
        Solved solved = Solve(
            Steklov(
                domain,
                $"{2 * dimension} + 4*r^2",
                cells,
                $"element.order={order}",
                "eigenvalues.count=1",
                "output.fields=true"
            ),
            3
        );
        double[][] samples = Samples(solved, "u1_re", "u1_im");
        Assert.Equal(solved.Json["cellsPerRank"]!.AsArray().Sum(count => (int)count!), samples.Length);
        Assert.All(samples, sample =>
        {
            Assert.Equal(
                Math.Exp(sample[..3].Sum(x => x * x) - 1) / Math.Sqrt(2 * (dimension - 1) * Math.PI),
                sample[3],
                tolerance
            );
            Assert.Equal(0, sample[4]);
        });
    }

    [Theory]
    [InlineData("4")]
    [InlineData("4+4i")]
    public void DoubleEigenvaluesHaveTwoIndependentFunctionsInEveryMethod(string index)
    {
        // The disk's mesh has the symmetry of a square, so the pair is exactly double. Its functions go as cos θ and
        // sin θ.
        foreach (
            Solved solved in SolveAll(
                2,
                Methods.Select(method =>
                    Scattering(
                        "disk",
                        index,
                        24,
                        $"method.name={method}",
                        "method.refinements=1",
                        "method.regions=[{\"center\": [0, 0]}]",
                        "eigenvalues.first=2",
                        "eigenvalues.count=2",
                        "output.fields=true"
                    )
                )
            )
        )
        {
            solved.AssertNear(Exact.Scattering("disk", index)[1..], 5e-3);
            Assert.True((solved.Values[0] - solved.Values[1]).Magnitude < 1e-9);
            double[][] samples = Samples(solved, "u2_re", "u2_im", "u3_re", "u3_im");
            Complex Product(int first, int second) =>
                samples.Aggregate(Complex.Zero, (sum, sample) =>
                    sum
                    + new Complex(sample[first], -sample[first + 1]) * new Complex(sample[second], sample[second + 1])
                );
            Assert.True(
                Product(3, 5).Magnitude < 0.02 * Math.Sqrt(Product(3, 3).Real * Product(5, 5).Real),
                $"{solved}"
            );
        }
    }

    [Fact]
    public void ThePhaseDoesNotDependOnTheRanksAndOldPiecesGo()
    {
        JsonObject definition = Scattering("l-shape", "4+4i", 8, "eigenvalues.count=2", "output.fields=true");
        double[][] Sorted(int ranks) =>
            [
                .. Samples(Solve(definition, ranks), "u1_re", "u1_im", "u2_re", "u2_im")
                    .OrderBy(sample => sample[0] + Math.PI * sample[1]),
            ];
        Assert.All(Sorted(3).SelectMany(sample => sample).Zip(Sorted(1).SelectMany(sample => sample)), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-6)
        );
        Assert.Equal(
            ["eigenfunctions-0.vtu", "eigenfunctions.pvtu", "eigenvalues.csv", "report.html", "result.json"],
            Directory.GetFiles(LastResult().Folder).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
    }
}
