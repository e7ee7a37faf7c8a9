using Stekloff.Algebra;
using Stekloff.Output.Results;

namespace Stekloff.UnitTests.Output.Results;

public class ModeFileTests
{
    /// <summary>The products of 1, exp(iθ) and exp(−iθ) on a circle, where the last two have no square.</summary>
    [Fact]
    public void CopiesWithNoSquareBecomeOrthonormal()
    {
        var gram = Dense.Of(3, 3, (i, j) => i + j is 0 or 3 ? Math.Tau : 0);
        Dense turn = ModeFile.Orthonormaliser(gram, Samples.Prepare(UnitDisk.Case).Problem, [0, 1, 1]);
        Near.Equal(Dense.Identity(3).Entries, (turn.Transposed() * gram * turn).Entries, 1e-14);
        Near.Equal([0, 0], [turn[0, 1], turn[0, 2]], 0);
    }
}
