using System.Diagnostics.CodeAnalysis;
using Stekloff.Distribution;
using Stekloff.Fem.Elements;
using Stekloff.Fem.Meshes;
using Stekloff.Problems.Mixed;
using Stekloff.Spaces;

namespace Stekloff.Problems.Maxwell;

internal sealed record MaxwellProblem : MixedProblem
{
    /// <summary>
    /// With a weight, the multiplier's matrix is nearly singular at the corners, which costs two more digits.
    /// </summary>
    private const double WeightedPrecision = 1e-10;

    /// <summary>A smaller w² is lost in the rounding of the curl's terms.</summary>
    private const double LeastSquaredWeight = 1e-13;

    /// <summary>The weighted error falls more slowly with the degree than with the cells' width.</summary>
    private const double WeightedCaution = 3;

    /// <summary>Exponents outside these would ask for grading that is endless, or of no use.</summary>
    private const double StrongestExponent = 0.1;
    private const double WeakestExponent = 3;

    private readonly MaxwellTerm _term;

    [SetsRequiredMembers]
    public MaxwellProblem(DistributedInput input, List<SingularEdge> corners, MaxwellTerm term)
        : base(
            input,
            corners,
            term,
            new MixedConditions(WallCondition.TangentialPart, term.Reentrant),
            MixedElement.TaylorHood
        ) => _term = term;

    public override double Precision => IsWeighted ? WeightedPrecision : base.Precision;

    public override double NarrowestCell =>
        IsWeighted ? _term.Length * Math.Pow(LeastSquaredWeight, 0.5 / _term.Power) : 0;

    public override double Caution => IsWeighted ? WeightedCaution : 1;

    private bool IsWeighted => _term.Reentrant is not null;

    /// <summary>
    /// The field is the gradient of a function like r^(π/ω), and the weight makes up for that derivative.
    /// </summary>
    public override double Exponent(SingularEdge edge)
    {
        if (edge.Turn < SingularEdge.SharpTurn)
            return 1;
        double exponent = Math.PI / edge.Angle - 1 + (edge.IsReentrant ? _term.Power : 0);
        return Math.Clamp(exponent, StrongestExponent, WeakestExponent);
    }
}
