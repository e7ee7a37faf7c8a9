namespace Stekloff.Fem.Forms;

/// <summary>∮u v on part of the boundary.</summary>
/// <param name="Labels">Whether that part holds the facets of each label.</param>
internal sealed record BoundaryMassTerm(bool[] Labels) : ScalarTerm
{
    public override bool IsOnBoundary => true;

    public override bool Covers(int label) => Labels[label];

    public override void Integrate(LocalIntegral integral) => integral.Add(integral.Values, integral.Values);

    public override ConstantCoefficients? ConstantOn(int label) => new(Stiffness: 0, Mass: Factor);
}
