using Stekloff.Algebra;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Spaces;

public class BlockTests
{
    [Theory]
    [InlineData(3, false)]
    [InlineData(3, true)]
    [InlineData(21, false)]
    [InlineData(21, true)]
    public void ProductsAgreeWithPlainSumsAtEveryWidth(int columns, bool isComplex)
    {
        Space space = Samples.SpaceOn("unit-square", 4, order: 1);
        using Block x = Samples.Noise(space, columns, isComplex);
        Dense plain = Dense.Of(x.Rows, columns, (row, column) => x[row, column]);
        Dense mixing = Dense.Of(columns, columns, (i, j) => new Complex(i - j, isComplex ? i * j % 3 : 0));
        using Block mixed = x.Times(mixing);

        Near.Equal(
            (plain * mixing).Entries,
            Dense.Of(x.Rows, columns, (row, column) => mixed[row, column]).Entries,
            1e-12
        );
        Near.Equal((plain.Transposed() * plain).Entries, x.Dot(x).Entries, 1e-12);
        Near.Equal((plain.Adjoint() * plain).Entries, x.Dot(x, conjugate: true).Entries, 1e-12);
    }
}
