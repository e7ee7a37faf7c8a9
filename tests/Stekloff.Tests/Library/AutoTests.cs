using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

public class AutoTests : Workspace
{
    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-6)]
    [InlineData(1e-8)]
    public void TheErrorsAreBelowTheToleranceAndTheEstimates(double tolerance)
    {
        (JsonObject Case, Complex[] Values, double Blur)[] rows =
        [
            (Auto("scattering", "l-shape", "problem.index=4+4i"), Exact.Scattering("l-shape", "4+4i"), 1e-9),
            (Auto("scattering", "slit", "problem.index=4"), Exact.Scattering("slit", "4"), 1e-9),
            (
                Auto("scattering", "slit", "problem.index=4+1i", "problem.wavenumber=4"),
                Exact.Scattering("slit", "4+1i", 4),
                1e-8
            ),
            (
                Auto("scattering", "disk", "problem.index=5.75", "eigenvalues.count=7"),
                Exact.Scattering("disk", "5.75"),
                1e-12
            ),
            (Auto("steklov", "unit-square", "eigenvalues.count=6"), Exact.Steklov("unit-square", "0"), 1e-12),
        ];
        Array.ForEach(rows, row => row.Case["method"]!["tolerance"] = tolerance);
        foreach (
            (Solved solved, (_, Complex[] values, double blur)) in SolveAll(2, rows.Select(row => row.Case)).Zip(rows)
        )
            solved.AssertHonest(values, tolerance, blur);
    }

    [Fact]
    public void AnErrorThatCancelsInTheCheckIsStillCovered() =>
        Solve(
                Auto(
                    "scattering",
                    "l-shape",
                    "problem.index=4+1i",
                    "problem.wavenumber=4",
                    "eigenvalues.count=22",
                    "method.tolerance=1e-4"
                )
            )
            .AssertHonest(Exact.Scattering("l-shape", "4+1i", 4), 1e-4, 1e-8);

    [Fact]
    public void CellsThatResonateAreNotCondensed()
    {
        // Each fine cell is past its own lowest Dirichlet eigenvalue, which is 5π² / h² = 790.
        Solved[] solved = SolveAll(
            2,
            ((string[])["direct", "two-scale"]).Select(method =>
                Case(
                    "problem.type=scattering",
                    "problem.index=900+90i",
                    "mesh.domain=unit-square",
                    "mesh.cells=2",
                    "element.order=8",
                    $"method.name={method}",
                    "method.refinements=1",
                    "eigenvalues.target=1"
                )
            )
        );
        solved[1].AssertNear(solved[0].Values, 2e-3);
    }

    [Fact]
    public void ItIsTheDefaultAndSaysWhatItChose()
    {
        Write("layers.geo", Geometries.LayeredDisk);
        JsonObject plane = Case(
            "problem.type=scattering",
            "problem.index={\"core\": \"4+1i\", \"shell\": 2}",
            "mesh.file=layers.geo"
        );
        JsonObject solid = Auto("scattering", "ball", "problem.index=4+4i");
        Assert.True(plane.Remove("method") && solid.Remove("method"));

        Assert.Contains("auto chose order", TrySolve(plane, 2).Errors);
        LastResult().AssertHonest(Exact.Scattering("disk", "4+1i where r < 0.5; else 2"), 1e-8, 1e-12);
        Assert.Equal(1e-8, (double)LastResult().Json["case"]!["method"]!["tolerance"]!);
        Solve(solid, 2).AssertHonest(Exact.Scattering("ball", "4+4i"), 1e-4, 1e-12);
        Assert.Equal(1e-4, (double)LastResult().Json["case"]!["method"]!["tolerance"]!);
    }

    [Theory]
    [InlineData("auto", "method.maxUnknowns=1500", "method.maxUnknowns is 1500")]
    [InlineData("auto", "method.tolerance=1e-17", "round-off")]
    [InlineData("adaptive", "method.maxUnknowns=1500", "method.maxUnknowns is 1500")]
    public void ATolerancePastReachGivesTheBestResultAndStatus3(string method, string limit, string cause)
    {
        Finished run = TrySolve(
            Scattering("l-shape", "4+4i", 4, $"method.name={method}", "method.tolerance=1e-9", limit),
            2
        );
        Assert.Equal(3, run.Status);
        Assert.Contains(cause, run.Errors);
        Assert.Contains("doubtful", run.Output);
        Assert.False((bool)LastResult().Json["trusted"]!);
        LastResult().AssertHonest(Exact.Scattering("l-shape", "4+4i"), 0.1, 1e-9);
    }

    private static JsonObject Auto(string type, string domain, params string[] more) =>
        Case([$"problem.type={type}", $"mesh.domain={domain}", "method.name=auto", .. more]);
}
