namespace Stekloff.Tests.Library;

public class ManyModeTests : Workspace
{
    [Fact]
    public void TheSquareHasItsFirstTwoHundred()
    {
        Solved solved = Solve(Steklov("square", "0", 4, "method.name=auto", "eigenvalues.count=200"), 2);
        solved.AssertWithinEstimates(Exact.Named("general.csv", "square-200"), 1e-8);
        Assert.Equal("inertia", solved.Argument);
    }

    [Fact]
    public void GroupsOfRanksShareALongSpectrum() => AssertDisk(520, 1e-2, 3);

    [Fact]
    [Trait("Suite", "slow")]
    public void TheDiskHasItsFirstTwoThousand() => AssertDisk(2000, 1e-8, 2);

    [Fact]
    [Trait("Suite", "slow")]
    public void TheBallHasItsFirstHundred()
    {
        Complex[] exact = [.. Enumerable.Range(0, 100).Select(place => (Complex)Math.Floor(Math.Sqrt(place)))];
        Solve(Steklov("ball", "0", 4, "method.name=auto", "eigenvalues.count=100"), 2)
            .AssertWithinEstimates(exact, 1e-4);
    }

    [Fact]
    public void ManyAbsorbingModesComeInOrderWithTheirFields()
    {
        var scene = new RoundScene(2, 61, new RoundBody(2, 0, [0, 1], [new Complex(3, 1)]));
        string[] settings = ["method.name=auto", "problem.wavenumber=2", "eigenvalues.count=61", "output.fields=true"];
        Assert.Null(scene.Fault(Solve(Scattering("disk", "3+1i", 4, settings), 2), out _));
        Assert.Contains("u61_im", File.ReadAllText(Path.Combine(Folder, "out/eigenfunctions.pvtu")));
    }

    [Fact]
    public void ATinyBodyKeepsItsSmallFirstEigenvalue()
    {
        var scene = new RoundScene(2, 33, new RoundBody(2, 0, [0, 1e-3], [4]));
        string[] settings = ["method.name=auto", "problem.wavenumber=2", "eigenvalues.count=33", "mesh.scale=0.001"];
        Solve(Scattering("disk", "4", 4, settings)).AssertWithinEstimates(scene.Expected(), 1e-8);
    }

    [Fact]
    public void ACountPastTheLimitIsRefused() =>
        TrySolve(Steklov("disk", "0", 4, "eigenvalues.count=2001"), 1).Expect(2, "eigenvalues.count");

    private void AssertDisk(int count, double tolerance, int ranks)
    {
        Complex[] exact = [.. Enumerable.Range(1, count).Select(place => (Complex)(place / 2))];
        string[] settings = ["method.name=auto", $"eigenvalues.count={count}", $"method.tolerance={tolerance}"];
        Solve(Steklov("disk", "0", 4, settings), ranks).AssertWithinEstimates(exact, tolerance);
    }
}
