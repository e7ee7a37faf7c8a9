namespace Stekloff.Fem.Forms;

/// <summary>∫∇u·∇v.</summary>
internal sealed record StiffnessTerm : ScalarTerm
{
    public override bool VanishesOnConstants => true;

    public override void Integrate(LocalIntegral integral)
    {
        for (int axis = 0; axis < integral.Dimension; axis++)
            integral.Add(integral.Slopes(axis), integral.Slopes(axis));
    }

    public override ConstantCoefficients? ConstantOn(int label) =>
        Factor.Imaginary == 0 ? new ConstantCoefficients(Stiffness: Factor.Real, Mass: 0) : null;
}
