namespace Stekloff.Fem.Forms;

/// <summary>∫u v. On a mixed space, it acts on each component of the vector field.</summary>
internal sealed record MassTerm : ScalarTerm
{
    public override void Integrate(LocalIntegral integral) => integral.Add(integral.Values, integral.Values);

    public override ConstantCoefficients? ConstantOn(int label) => new(Stiffness: 0, Mass: Factor);
}
