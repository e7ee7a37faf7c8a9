using System.Text.Json.Nodes;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stekloff.Tests.Library;

/// <summary>The problems that edge elements solve.</summary>
public class ElectromagneticTests : Workspace
{
    internal const string HollowBall = """
        SetFactory("OpenCASCADE");
        Sphere(1) = {0, 0, 0, 1};
        Sphere(2) = {0, 0, 0, 0.5};
        BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
        """;

    private const string Torus = """
        SetFactory("OpenCASCADE");
        Torus(1) = {0, 0, 0, 1, 0.5};
        """;

    private const string LayeredBall = """
        SetFactory("OpenCASCADE");
        Sphere(1) = {0, 0, 0, 1};
        Sphere(2) = {0, 0, 0, 0.6};
        BooleanFragments{ Volume{1}; Delete; }{ Volume{2}; Delete; }
        Physical Volume("core") = {2};
        Physical Volume("shell") = {3};
        """;

    private const string ThickL = """
        SetFactory("OpenCASCADE");
        Box(1) = {-1, -1, 0, 2, 2, 1};
        Box(2) = {0, -1, 0, 1, 1, 1};
        BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
        """;

    [Theory]
    [Trait("Suite", "slow")]
    [InlineData("2", "electromagnetic-ball")]
    [InlineData("2+2i", "electromagnetic-lossy-ball")]
    public void ABallGivesSixDigits(string index, string name)
    {
        string[] settings = ["mesh.domain=ball", "method.name=auto", "method.tolerance=1e-6", "eigenvalues.count=8"];
        Solve(Dielectric(index, settings), 2).AssertWithinEstimates(Exact.Named("general.csv", name), 1e-6);
    }

    [Theory]
    [Trait("Suite", "slow")]
    [InlineData(1.5, 6, 0, 2, 1e-6)]
    [InlineData(3, 10, 0, 1.5, 1e-4)]
    [InlineData(2, 4, 3, 2, 1e-4)]
    public void ALayeredBallHasItsClosedForm(
        double wavenumber,
        double core,
        double loss,
        double shell,
        double tolerance
    )
    {
        JsonObject definition = Case(
            "problem.type=electromagnetic",
            $"problem.wavenumber={wavenumber}",
            $"problem.index.core={core}+{loss}i",
            $"problem.index.shell={shell}",
            $"mesh.file={Write("layered.geo", LayeredBall)}",
            "method.name=auto",
            $"method.tolerance={tolerance}",
            "eigenvalues.count=8"
        );
        (Complex inner, double outer) = (wavenumber * Complex.Sqrt(new(core, loss)), wavenumber * Math.Sqrt(shell));
        Complex Eigenvalue(int degree)
        {
            // The field is u(r)/r times a vector harmonic, where u and u′ are continuous and λ = −u′(1)/u(1).
            Matrix<Complex> across = Waves(degree, outer, 1) * Waves(degree, outer, 0.6).Inverse();
            var surface = across * Waves(degree, inner, 0.6).Column(0);
            return -surface[1] / surface[0];
        }
        Complex[] exact =
        [
            .. Enumerable
                .Range(1, 8)
                .SelectMany(degree => Enumerable.Repeat(Eigenvalue(degree), 2 * degree + 1))
                .OrderByDescending(value => loss > 0 ? value.Imaginary : value.Real),
        ];
        Solve(definition, 2).AssertWithinEstimates(exact, tolerance);
    }

    [Fact]
    [Trait("Suite", "slow")]
    public void TheThickLGivesSixDigits() =>
        Solve(
                Case(
                    "problem.type=maxwell",
                    $"mesh.file={Write("thick-l.geo", ThickL)}",
                    "method.name=auto",
                    "method.tolerance=1e-6",
                    "eigenvalues.count=3"
                ),
                2
            )
            .AssertWithinEstimates([9.6397238440, 11.3452262251, 13.4036357679], 1e-6, blur: 1e-10);

    [Fact]
    public void ALossyBallHasItsKnownEigenvaluesAndDerivatives()
    {
        Solved solved = Solve(
            Dielectric(
                "2+2i",
                "mesh.domain=ball",
                "method.name=auto",
                "method.tolerance=2e-3",
                "eigenvalues.count=8",
                "output.derivatives=true",
                "output.fields=true"
            ),
            2
        );
        Complex[] exact = Exact.Named("general.csv", "electromagnetic-lossy-ball")[..8];
        solved.AssertWithinEstimates(exact, 2e-3);
        Assert.NotNull(solved.Argument);

        // From the Riccati equation of ψ′/ψ, where λ = −κψ′/ψ and κ² = n.
        var index = new Complex(2, 2);
        Complex first = (exact[0] * exact[0] + exact[0] + index - 2) / (2 * index);
        Solved.AssertClose([first, first, first], solved.Derivatives("default")[..3], 1e-3);
        string[] names =
        [
            .. from kind in (string[])["u", "sensitivity"]
            from j in Enumerable.Range(1, 8)
            from part in (string[])["re", "im"]
            select $"{kind}{j}_{part}",
        ];

        // The first mode turns about an axis, so it has no radial part.
        Assert.All(Samples(solved, names), sample =>
            Assert.Equal(0, sample[0] * sample[3] + sample[1] * sample[4] + sample[2] * sample[5], 0.01)
        );
    }

    [Fact]
    public void AMetalBallHasItsClosedForm()
    {
        // λ = −κψ₁′(κ)/ψ₁(κ), where ψ₁(x) = sin(x)/x − cos(x).
        var kappa = Complex.Sqrt(new Complex(-10, 1));
        Complex first = 1 - kappa * Complex.Sin(kappa) / (Complex.Sin(kappa) / kappa - Complex.Cos(kappa));
        Solve(Dielectric("-10+1i", "mesh.domain=ball", "mesh.cells=4", "element.order=4", "eigenvalues.count=3"), 2)
            .AssertNear([first, first, first], 5e-3);
    }

    [Fact]
    [Trait("Suite", "slow")]
    public void FicherasCornerGivesFourDigits() =>
        Solve(Case("problem.type=maxwell", "mesh.domain=fichera", "method.name=auto", "eigenvalues.count=1"), 2)
            .AssertWithinEstimates([3.21987401386], 1e-4);

    [Fact]
    public void LayersAlongAReentrantEdgeGiveTheKnownEigenvalue() =>
        Solve(
                Case(
                    "problem.type=maxwell",
                    "mesh.domain=fichera",
                    "method.name=auto",
                    "eigenvalues.count=1",
                    "method.tolerance=1e-3"
                ),
                3
            )
            .AssertWithinEstimates([3.21987401386], 1e-3);

    [Fact]
    public void OnlyACavityGivesAZeroAndOnlyToMaxwell()
    {
        string[] bodies = [$"mesh.file={Write("hollow.geo", HollowBall)}", $"mesh.file={Write("torus.geo", Torus)}"];
        JsonObject[] cases =
        [
            .. bodies.Select(body => Case("problem.type=maxwell", "element.family=edge", "element.order=2", body)),
            Dielectric("2", bodies[0], "eigenvalues.count=3", "element.order=2"),
            Dielectric("2", bodies[1]),
        ];
        Solved[] solved = SolveAll(3, cases);

        // The field of a charge on the inner sphere is a true mode.
        Assert.Equal([1, 0, 0, 0], solved.Select(each => each.Values.Count(value => value.Magnitude < 0.1)));
        Assert.InRange(solved[0].Values[0].Magnitude, 0, 1e-9);

        // The shell's first modes have the eigenvalue condition on both spheres, whose normals are opposite.
        (Matrix<Complex> inner, Matrix<Complex> outer) = (Waves(1, Math.Sqrt(2), 0.5), Waves(1, Math.Sqrt(2), 1));
        Matrix<Complex> values = Matrix<Complex>.Build.DenseOfRowVectors(inner.Row(0), outer.Row(0));
        Matrix<Complex> slopes = Matrix<Complex>.Build.DenseOfRowVectors(-inner.Row(1), outer.Row(1));
        double first = (-slopes * values.Inverse()).Evd().EigenValues.Max(value => value.Real);
        solved[2].AssertNear([first, first, first], 2e-3);
    }

    [Fact]
    public void AnyNumberOfRanksGivesTheSame()
    {
        JsonObject[] cases =
        [
            Case(
                "problem.type=maxwell",
                "element.family=edge",
                "element.order=3",
                "mesh.domain=fichera",
                "mesh.cells=2"
            ),
            Case(
                "problem.type=maxwell",
                "element.family=edge",
                "mesh.domain=slit",
                "mesh.cells=8",
                "method.name=two-scale"
            ),
            Dielectric("2+x*y+i*z*z", "mesh.domain=unit-cube", "mesh.cells=2", "element.order=2"),
            Dielectric("3", "mesh.domain=ball", "mesh.cells=4", "method.name=two-scale", "method.refinements=1"),
        ];
        Solved[] alone = SolveAll(1, cases);
        foreach (
            (Solved shared, Solved reference) in SolveAll(2, cases).Zip(alone).Concat(SolveAll(3, cases).Zip(alone))
        )
            shared.AssertNear(reference.Values, 1e-8);
    }

    /// <summary>Its last front is so large that MUMPS would hand it to ScaLAPACK, which counts no pivots.</summary>
    [Fact]
    public void SeveralRanksCountThePivotsAfterSlepcHasRun()
    {
        string[] settings = ["mesh.domain=unit-cube", "mesh.cells=4", "element.order=3", "solver.linear=factorisation"];
        Solved solved = Solve(Dielectric("2", settings), 2);
        Assert.Equal("inertia", solved.Argument);

        // The cube's three axes are alike.
        Solved.AssertClose([solved.Values[0], solved.Values[0]], solved.Values[1..3], 1e-4);
    }

    /// <summary>The true modes hardly reach a corner, so a loss there puts those of the mesh first.</summary>
    [Fact]
    [Trait("Suite", "slow")]
    public void ModesOfTheMeshAreNotCalledACompleteList()
    {
        string[] settings = ["mesh.domain=unit-cube", "method.name=auto", "method.tolerance=1e-2"];
        TrySolve(Dielectric("2+5i*exp(-30*r^2)", settings), 2).Expect(3, "Set eigenvalues.target");
        Assert.Null(LastResult().Argument);
    }

    [Fact]
    public void SweepsAndFitsFollowThePermittivity()
    {
        string file = WriteCase(
            Dielectric("2.3", "mesh.domain=ball", "mesh.cells=4", "element.order=3", "eigenvalues.count=3")
        );
        Complex exact = Exact.Named("general.csv", "electromagnetic-ball")[0];
        OnRanks(2, "sweep", file, "--vary", "problem.index=3:2:3", "--output", "sweep").Expect(0);
        Solved.AssertClose([exact, exact, exact], Solved.ValuesOf(ReadJson("sweep/sweep.json")["points"]![2]!), 2e-3);
        string measured = Write("measured.csv", FormattableString.Invariant($"re\n{exact.Real}\n{exact.Real}"));
        OnRanks(2, "fit", file, "--measured", measured, "--unknown", "default", "--output", "fit").Expect(0);
        Assert.Equal(2, Solved.ComplexOf(ReadJson("fit/result.json")["fit"]!["index"]!["default"]).Real, 0.01);
    }

    [Theory]
    [InlineData("needs a solid", "mesh.domain=disk")]
    [InlineData("problem.exterior is not defined", "problem.exterior=true")]
    [InlineData("positive real or a positive imaginary", "problem.index=x")]
    [InlineData("Give a metal its losses", "problem.index=-10")]
    [InlineData("Use auto, factorisation or multigrid", "solver.linear=petsc")]
    [InlineData("Check the units", "problem.wavenumber=1e-7")]
    public void BadInputIsNamed(string message, string setting) =>
        TrySolve(Dielectric("2", "mesh.domain=ball", "mesh.cells=4", setting), 1).Expect(2, message);

    /// <summary>The radial solutions r jₗ(κr) and r yₗ(κr) as columns, each above its derivative.</summary>
    private static Matrix<Complex> Waves(int degree, Complex wavenumber, double radius)
    {
        Func<double, Complex, Complex>[] waves = [SpecialFunctions.SphericalBesselJ, SpecialFunctions.SphericalBesselY];
        Complex x = wavenumber * radius;
        return Matrix<Complex>.Build.Dense(2, 2, (row, kind) =>
            row == 0
                ? radius * waves[kind](degree, x)
                : x * waves[kind](degree - 1, x) - degree * waves[kind](degree, x)
        );
    }

    private static JsonObject Dielectric(string index, params string[] more) =>
        Case(["problem.type=electromagnetic", $"problem.index={index}", .. more]);
}
