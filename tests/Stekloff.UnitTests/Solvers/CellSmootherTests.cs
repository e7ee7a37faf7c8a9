using Stekloff.Fem.Forms;
using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Solvers;

public class CellSmootherTests
{
    [Theory]
    [InlineData("l-shape", 6)]
    [InlineData("fichera", 4)]
    public void ItRemovesMostOfTheEnergyOfNoise(string domain, int order)
    {
        Space space = Samples.SpaceOn(domain, 2, order);
        Form form = Form.Stiffness.Plus(Form.Mass);
        using Block exact = Samples.Noise(space, columns: 3);
        using Block rightSides = form.Apply(exact);
        using Block errors = exact.Blank();
        using var smoother = new CellSmoother(space, form, degree: 6);
        smoother.Correct(rightSides, errors);
        errors.Add(exact, -1);
        Assert.All(form.SquaredNorms(errors).Zip(form.SquaredNorms(exact)), energies =>
            Assert.InRange(energies.First, 0, 0.05 * energies.Second)
        );
    }
}
