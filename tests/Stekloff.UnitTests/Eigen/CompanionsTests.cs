using Stekloff.Eigen;
using Stekloff.Fem.Forms;

namespace Stekloff.UnitTests.Eigen;

public class CompanionsTests
{
    private static readonly Pencil Absorbing = new()
    {
        Operator = Form.Stiffness,
        Mass = Form.Mass,
        Unit = 1,
        OrdersByAbsorption = true,
    };

    [Fact]
    public void TheyLieAmidTheWantedOnesHoweverLittleTheyAbsorb()
    {
        Complex[] values = [new(1, -0.5), new(3, -0.4), new(2, -0.2), new(3.3, -0.1), new(6, -0.3), new(-2, -0.3)];
        Assert.Equal([2, 3], Companions.Among(new Selection(Absorbing, 0, 2, null), values, kept: [0, 1]));
    }

    [Fact]
    public void NoneLieBetweenWantedOnesThatConvergeApart()
    {
        Complex[] values = [new(1, -0.5), new(100, -0.4), new(50, -0.2), new(101, -0.1)];
        Assert.Equal([3], Companions.Among(new Selection(Absorbing, 0, 2, null), values, kept: [0, 1]));
    }

    [Fact]
    public void TheyShareTheirLimitWithTheNeighbours()
    {
        Complex[] values = [new(1, -0.5), new(3, -0.4), .. Enumerable.Range(0, 60).Select(k => new Complex(2, -0.3))];
        var selection = new Selection(Absorbing, 0, 2, null);
        int Followed(int kept) => kept + Companions.Among(selection, values, [.. Enumerable.Range(0, kept)]).Length;
        Assert.InRange(Followed(2), 3, values.Length / 2);
        Assert.Equal(Followed(2), Followed(7));
        Assert.Equal(50, Followed(50));
    }
}
