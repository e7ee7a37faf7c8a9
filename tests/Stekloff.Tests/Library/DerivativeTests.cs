using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

public class DerivativeTests : Workspace
{
    private const string On = "output.derivatives=true";

    [Fact]
    public void TheDiskHasItsClosedForm()
    {
        double k = 1.3;
        Complex n = new Complex(4, 2);
        string[] common = [On, "problem.wavenumber=1.3", "eigenvalues.count=4"];
        JsonObject[] cases =
        [
            Scattering("disk", "4+2i", 8, [.. common, "method.name=auto"]),
            Scattering(
                "disk",
                "4+2i",
                8,
                [.. common, "method.name=adaptive", "element.order=5", "method.tolerance=1e-8"]
            ),
            .. Methods
                .Append("two-scale")
                .Select(method =>
                    Scattering(
                        "disk",
                        "4+2i",
                        16,
                        [.. common, $"method.name={method}", "method.refinements=1", "element.order=6"]
                    )
                ),
        ];
        foreach (Solved solved in SolveAll(2, cases))
        {
            Complex[] expected = [.. new[] { 0, 1, 1, 2 }.Select(m => Disk.ByIndex(m, k, n))];
            Solved.AssertClose(expected, solved.Derivatives("domain"), 1e-7);
            Solved.AssertClose(expected, solved.Derivatives("default"), 1e-7);
            Solved.AssertClose(expected.Select(rate => 2 * n / k * rate), solved.Derivatives(null), 1e-6);
        }
    }

    [Fact]
    public void TheyAgreeWithCentralDifferences()
    {
        const double Step = 1e-4;
        string mesh = Gmsh(
            File.ReadAllText(Path.Combine(Root, "examples/flawed-disk.geo")),
            "flawed.msh",
            "-order",
            "2"
        );
        JsonObject At(double k, string flaw, double body) =>
            Case(
                On,
                "problem.type=scattering",
                $"problem.wavenumber={k}",
                $$"""problem.index={"flaw": "{{flaw}}", "default": "{{body}}+1i+x*y"}""",
                $"mesh.file={mesh}",
                "element.order=2"
            );
        Solved[] runs = SolveAll(
            3,
            [
                At(1, "7", 3),
                At(1 + Step, "7", 3),
                At(1 - Step, "7", 3),
                At(1, $"7+{Step}i", 3),
                At(1, "7+0i", 3),
                At(1, $"7+{2 * Step}i", 3),
                At(1, "7", 3 + Step),
                At(1, "7", 3 - Step),
            ]
        );
        IEnumerable<Complex> Difference(int after, int before) =>
            runs[after].Values.Zip(runs[before].Values, (a, b) => (a - b) / (2 * Step));
        Solved.AssertClose(Difference(1, 2), runs[0].Derivatives(null), 1e-6);
        Solved.AssertClose(
            Difference(5, 4),
            runs[3].Derivatives("flaw").Select(rate => rate * Complex.ImaginaryOne),
            1e-8
        );
        Solved.AssertClose(Difference(6, 7), runs[0].Derivatives("body"), 1e-6);
    }

    [Fact]
    public void AFlawSplitsDoubleEigenvaluesAtTheirRates()
    {
        const double Step = 1e-2;
        JsonObject At(double flaw, params string[] more) =>
            Case([
                On,
                "problem.type=scattering",
                $$"""problem.index={"flaw": {{flaw}}, "body": 4}""",
                $"mesh.file={Root}/examples/flawed-disk.geo",
                "method.name=auto",
                "eigenvalues.count=5",
                .. more,
            ]);
        Solved[] runs = SolveAll(
            2,
            [At(4), At(4 + Step), At(4 - Step), At(4, "eigenvalues.first=3", "eigenvalues.count=2")]
        );

        // Below the crossing, the copies come in the other order.
        Complex[] differences =
        [
            .. new[] { 0, 2, 1, 4, 3 }.Select((below, j) => (runs[1].Values[j] - runs[2].Values[below]) / (2 * Step)),
        ];
        Solved.AssertClose(differences, runs[0].Derivatives("flaw"), 1e-7);
        Solved.AssertClose(differences[2..4], runs[3].Derivatives("flaw"), 1e-7);
    }

    [Fact]
    public void TheFieldShowsWhereAFlawWouldBeNoticed()
    {
        Solved solved = Solve(
            Scattering("disk", "4+1i", 16, On, "output.fields=true", "element.order=5", "eigenvalues.count=2"),
            2
        );
        Complex kappa = Complex.Sqrt(new Complex(4, 1));
        foreach (
            double[] sample in Samples(
                solved,
                "u1_re",
                "u1_im",
                "u2_re",
                "u2_im",
                "sensitivity1_re",
                "sensitivity1_im",
                "sensitivity2_re",
                "sensitivity2_im"
            )
        )
        {
            Complex Square(int m) =>
                Complex.Pow(Disk.Bessel(m, kappa * double.Hypot(sample[0], sample[1])) / Disk.Bessel(m, kappa), 2)
                / Math.PI;
            Solved.AssertClose(
                [Square(0) / 2, Square(1)],
                [new(sample[^4], sample[^3]), new(sample[^2], sample[^1])],
                1e-5
            );
        }
    }
}
