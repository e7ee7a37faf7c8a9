using Stekloff.Algebra;
using Stekloff.Fem;
using Stekloff.Studies;

namespace Stekloff.UnitTests.Studies;

public class ShapeBranchesTests
{
    private static readonly List<List<int>> Apart =
    [
        [0],
        [1],
        [2],
    ];
    private static readonly List<List<int>> FirstTwoAlike =
    [
        [0, 1],
        [2],
    ];

    [Fact]
    public void BranchesKeepTheirFunctionsThroughACrossing()
    {
        var branches = ShapeBranches.Begin(Waves(100, 0), Apart, [0, 1]);
        branches = branches.Continue(Waves(83, Math.PI / 4), FirstTwoAlike)!;
        Assert.Equal([1, 0], branches.Continue(Waves(120, Math.PI / 2), Apart)!.Places);
    }

    [Fact]
    public void CopiesThatPartTakeTheUsualOrder()
    {
        var branches = ShapeBranches.Begin(Waves(100, 0), FirstTwoAlike, [0]);
        Assert.Equal([0, 1], branches.Continue(Waves(83, 1.2), Apart)!.Places);
    }

    [Fact]
    public void AStepThatMixesThemIsRefused() =>
        Assert.Null(ShapeBranches.Begin(Waves(100, 0), Apart, [0]).Continue(Waves(83, Math.PI / 4), Apart));

    /// <summary>cos(θ − turn), sin(θ − turn) and cos 2θ, at some points of a circle.</summary>
    private static ShapeSamples Waves(int count, double turn)
    {
        double[] angles = Arrays.Of(count, k => Math.Tau * k / count);
        return new ShapeSamples(
            Array.ConvertAll(angles, double[] (angle) => [Math.Cos(angle), Math.Sin(angle), 0]),
            Array.ConvertAll(angles, _ => Math.Tau / count),
            Dense.Of(count, 3, (k, j) =>
                j == 2 ? Math.Cos(2 * angles[k]) : Math.Cos(angles[k] - turn - j * Math.PI / 2)
            )
        );
    }
}
