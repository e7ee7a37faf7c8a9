namespace Stekloff.Tests.Library;

/// <summary>The order over the whole spectrum, and the cases where a search around zero goes wrong.</summary>
public class SpectrumTests : Workspace
{
    [Fact]
    public void HighOrderReachesTheExactEigenvaluesInTheirOrder()
    {
        string[] sixth = ["element.order=6"];
        Solved[] solved = SolveAll(
            2,
            [
                Scattering("square", "4+4i", 8, sixth),
                Scattering("disk", "5.75", 24, "element.order=8", "eigenvalues.count=7"),
                Scattering("disk", "2+0.5i", 20, "element.order=8", "eigenvalues.count=7", "problem.wavenumber=3"),
                Steklov("unit-square", "0", 8, [.. sixth, "eigenvalues.count=6"]),
                Scattering("l-shape", "4+1i", 32, [.. sixth, "problem.wavenumber=4", "eigenvalues.count=20"]),
                Scattering("slit", "4+1i", 32, [.. sixth, "problem.wavenumber=4"]),
            ]
        );
        solved[0].AssertNear(Exact.Scattering("square", "4+4i"), 1e-7);
        solved[1].AssertNear(Exact.Scattering("disk", "5.75"), 1e-7);
        solved[2].AssertNear(Exact.Scattering("disk", "2+0.5i", 3), 1e-9);
        solved[3].AssertNear(Exact.Steklov("unit-square", "0"), 1e-9);

        // Singular corners limit these two, but each value is far nearer to its own than to any other.
        solved[4].AssertNear(Exact.Scattering("l-shape", "4+1i", 4), 5e-3);
        solved[5].AssertNear(Exact.Scattering("slit", "4+1i", 4), 3e-2);
    }

    [Fact]
    public void HardCasesAreRightInEveryMethod()
    {
        // Independent dense solves and the published tables, on the mesh that 32 cells refine to.
        (string Domain, string Index, Complex[] Values, double Tolerance)[] cases =
        [
            ("square", "9.8", [368.1068321103, 1.4464597595, 1.4457633889, -0.0133240474], 0.3),
            (
                "square",
                "9.8+0.05i",
                [
                    new(255.336383988, 170.4007316645),
                    new(1.4464049315, 0.0189224235),
                    new(1.4457086609, 0.0189085887),
                    new(-0.0133351328, 0.0088016523),
                ],
                0.3
            ),
            ("square", "4.9348", [3.1689752397, -0.0002338728, -0.0002339236, -0.7790941793], 1e-5),
            (
                "slit",
                "4+4i",
                [
                    new(0.9198804, 1.770436),
                    new(0.28552179, 0.995916),
                    new(-0.2626473, 0.75731),
                    new(-0.7423903, 0.608702),
                ],
                1e-4
            ),
        ];
        string[] methods = [.. Methods.Except(["local"])];
        foreach ((string domain, string index, Complex[] values, double tolerance) in cases)
        {
            string diagonal = domain == "slit" ? "falling" : "rising";
            foreach (
                Solved solved in SolveAll(
                    2,
                    methods.Select(method =>
                        Scattering(
                            domain,
                            index,
                            32,
                            $"mesh.diagonal={diagonal}",
                            $"method.name={method}",
                            "method.refinements=1"
                        )
                    )
                )
            )
            {
                solved.AssertNear(values, tolerance);
                Assert.All(Enumerable.Range(1, 3), j =>
                    Assert.True((solved.Values[j] - values[j]).Magnitude < 1e-4, $"{solved}")
                );
            }
        }
    }

    [Fact]
    public void AVeryLargeFirstEigenvalueIsFoundByCounting()
    {
        // λ = −k J₀′(k)/J₀(k) on the disk, for k² a millionth below the first Dirichlet eigenvalue: about 2k²/δ.
        const double Dirichlet = 5.783185962946785;
        const double Gap = 1e-6;
        Solved solved = Solve(Scattering("disk", $"{Dirichlet - Gap:R}", 12, "element.order=8", "eigenvalues.count=2"));
        Assert.Equal(1, solved.Values[0].Real / (2 * Dirichlet / Gap), 1e-3);
    }

    [Fact]
    public void AskingForMoreDoesNotChangeTheOrderWhenAbsorptionIsLocal()
    {
        // Only every few modes reach the inclusion through the corner, so their imaginary parts decay slowly and
        // unevenly.
        string[] body =
        [
            "problem.type=scattering",
            "problem.index={\"body\": 1.29, \"inclusion\": \"1.94+1i\"}",
            $"mesh.file={Gmsh(File.ReadAllText(Path.Combine(Root, "bench/two-materials.geo")), "body.msh")}",
        ];
        Complex[] nearZero = Solve(Case([.. body, "eigenvalues.target=0", "eigenvalues.count=50"])).Values;
        Solve(Case([.. body, "eigenvalues.count=7"]))
            .AssertNear([.. nearZero.OrderByDescending(value => value.Imaginary)], 1e-9);
    }

    [Fact]
    public void ZeroIsAnEigenvalueInEveryMethod()
    {
        string[] methods =
        [
            .. Methods.Select(method => $"method.name={method}"),
            "method.shift=fixed",
            "method.shift=none",
        ];
        foreach (
            Solved solved in SolveAll(
                2,
                methods.Select(method =>
                    Steklov("l-shape", "0", 32, "method.name=multilevel-correction", "method.refinements=2", method)
                )
            )
        )
        {
            Assert.Equal(0, solved.Values[0].Real, 1e-10);
            solved.AssertNear(Exact.Steklov("l-shape", "0"), 1e-3);
        }
    }

    [Fact]
    public void EveryFiniteEigenvalueCanBeAskedFor()
    {
        // On two triangles every node is on the boundary. The pencil's modes are the constant, the linear pair and the
        // checkerboard.
        Solve(Steklov("unit-square", "0", 1), 3).AssertNear([0, 1.5, 1.5, 6], 1e-10);
        Finished tooMany = TrySolve(Steklov("unit-square", "0", 1, "eigenvalues.count=5"), 2);
        Assert.Equal(2, tooMany.Status);
        Assert.Contains("this mesh has only 4", tooMany.Errors);
    }

    [Fact]
    public void FirstAndTargetPickFromTheSpectrum()
    {
        string[] methods = ["direct", "two-grid", "multigrid-correction"];
        foreach (
            string[] method in methods.Select(name =>
                new[] { $"method.name={name}", "method.refinements=1", "element.order=4" }
            )
        )
        {
            Solved[] solved = SolveAll(
                1,
                [
                    Steklov("disk", "0", 16, [.. method, "eigenvalues.first=12", "eigenvalues.count=3"]),
                    Steklov("disk", "0", 16, [.. method, "eigenvalues.target=5", "eigenvalues.count=2"]),
                    Scattering("disk", "4+4i", 16, [.. method, "eigenvalues.target=-2.4+0.5i", "eigenvalues.count=2"]),
                ]
            );
            solved[0].AssertNear([6, 6, 7], 1e-6);
            Assert.Equal(12, (int)solved[0].Json["eigenvalues"]![0]!["index"]!);
            solved[1].AssertNear([5, 5], 1e-6);
            solved[2].AssertNear(Exact.Scattering("disk", "4+4i")[5..], 1e-6);
        }
    }

    [Fact]
    public void CrowdedEigenvaluesFarFromZeroAreSeparated()
    {
        // λₘ = κ Iₘ′(κ)/Iₘ(κ) on the disk with c = κ², by the continued fraction for Iₘ₊₁/Iₘ.
        const double Kappa = 20;
        static Complex Eigenvalue(int m) =>
            m + Kappa * Enumerable.Range(m + 1, 200).Reverse().Aggregate(0.0, (tail, n) => 1 / (2 * n / Kappa + tail));
        Solve(Steklov("disk", $"{Kappa * Kappa}", 16, "element.order=7"))
            .AssertNear([Eigenvalue(0), Eigenvalue(1), Eigenvalue(1), Eigenvalue(2)], 1e-7);
    }

    [Fact]
    public void TheUnitOfLengthDoesNotMatter()
    {
        foreach (
            Solved solved in SolveAll(
                1,
                Methods.Select(method =>
                    Scattering(
                        "l-shape",
                        "4+4i",
                        32,
                        "mesh.scale=1e-9",
                        "problem.wavenumber=1e9",
                        $"method.name={method}",
                        "method.refinements=2"
                    )
                )
            )
        )
            solved.AssertNear([.. Exact.Scattering("l-shape", "4+4i").Select(value => 1e9 * value)], 1e6);
    }

    [Fact]
    public void IdenticalSeparatePartsRepeatEachEigenvalue()
    {
        const string Squares = """
            SetFactory("OpenCASCADE");
            For k In {1:5}
              Rectangle(k) = {2 * k, 0, 0, 1, 1};
            EndFor
            Transfinite Curve{:} = 5; Transfinite Surface{:};
            """;
        Complex[] single = Exact.Steklov("unit-square", "0");
        Solve(
                Case(
                    "problem.type=steklov",
                    $"mesh.file={Gmsh(Squares, "parts.msh")}",
                    "element.order=5",
                    "eigenvalues.count=16"
                ),
                3
            )
            .AssertNear([.. single.SelectMany(value => Enumerable.Repeat(value, 5))], 1e-8);
    }
}
