using Stekloff.Algebra;

namespace Stekloff.UnitTests.Algebra;

public class DenseTests
{
    [Fact]
    public void SolvingUndoesMultiplying()
    {
        Dense a = Random(5, 5, seed: 1);
        Dense x = Random(5, 2, seed: 2);
        Near.Equal(x.Entries, a.Solve(a * x).Entries, 1e-12);
    }

    [Fact]
    public void TheOrthonormaliserDropsDependentVectors()
    {
        Dense vectors = Random(6, 2, seed: 3) * Random(2, 4, seed: 4);
        Dense basis = vectors * (vectors.Adjoint() * vectors).ScaledOrthonormaliser(Dense.Dependent);
        Near.Equal(Dense.Identity(2).Entries, (basis.Adjoint() * basis).Entries, 1e-12);
    }

    [Fact]
    public void ABorderIsMirroredWithoutAConjugate()
    {
        Dense whole = Dense.Bordered(new(1, 1, [1]), new(1, 1, [Complex.ImaginaryOne]), new(1, 1, [3]));
        Assert.Equal([1, Complex.ImaginaryOne, Complex.ImaginaryOne, 3], whole.Entries);
    }

    private static Dense Random(int rows, int columns, int seed)
    {
        var random = new Random(seed);
        return Dense.Of(rows, columns, (_, _) => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5));
    }
}
