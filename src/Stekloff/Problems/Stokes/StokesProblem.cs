using System.Diagnostics.CodeAnalysis;
using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Problems.Mixed;
using Stekloff.Spaces;

namespace Stekloff.Problems.Stokes;

internal sealed record StokesProblem : MixedProblem
{
    /// <summary>The power in the fit at re-entrant corners. It gives 0.544 at 270°, as the root does.</summary>
    private const double FittedPower = 3.5;

    /// <summary>The exponent at a right angle. Sharper corners are graded towards as if they had it.</summary>
    private const double WeakestExponent = 2.7;

    [SetsRequiredMembers]
    public StokesProblem(DistributedInput input, string family)
        : base(input, CornersOf(input), new StokesTerm(), new MixedConditions(WallCondition.WholeField), family) { }

    public override string MultiplierName => "Pressure";

    /// <summary>A fit to the least root of sin αω = ±α sin ω, for the angle ω.</summary>
    public override double Exponent(SingularEdge edge) =>
        edge.Angle > Math.PI
            ? 0.5 + 0.5 * Math.Pow(Math.Max(0, 2 - edge.Angle / Math.PI), FittedPower)
            : Math.Min(WeakestExponent, 2 * Math.PI / edge.Angle - 1);
}
