using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Fem.Forms;

public class FormIntegratorTests
{
    [Theory]
    [InlineData("unit-square", 1)]
    [InlineData("unit-square", 3)]
    [InlineData("unit-cube", 1)]
    [InlineData("unit-cube", 2)]
    public void TermsGiveTheIntegralsOfPolynomials(string domain, int order)
    {
        Space space = Samples.SpaceOn(domain, 2, order);
        using Block x = Samples.Interpolate(space, point => point[0]);
        var y = new PotentialTerm(Samples.Everywhere(space, new Coefficient(1, (_, y, _) => y)));
        int otherSides = 2 * (space.Element.Dimension - 1);

        Near.Equal(1, Form.Stiffness.Project(x)[0, 0], 1e-13);
        Near.Equal(1.0 / 3, Form.Mass.Project(x)[0, 0], 1e-13);
        Near.Equal(1.0 / 6, new Form(y).Project(x)[0, 0], 1e-13);
        Near.Equal(1 + otherSides / 3.0, Samples.BoundaryMass(space).Project(x)[0, 0], 1e-13);
    }

    [Theory]
    [InlineData("l-shape", 1)]
    [InlineData("disk", 4)]
    [InlineData("ball", 2)]
    public void EveryFastPathAgreesWithItsIntegrand(string domain, int order)
    {
        Space space = Samples.SpaceOn(domain, 2, order);
        var potential = new PotentialTerm(Samples.Everywhere(space, new Coefficient(new Complex(2, 1))))
        {
            Factor = -3,
        };
        Form form = new Form(new StiffnessTerm { Factor = 2 }, new MassTerm(), potential).Plus(
            Samples.BoundaryMass(space).Times(Complex.ImaginaryOne)
        );
        var slow = new Form([
            .. form.Terms.Select(term => new WithoutFastPath((ScalarTerm)term) { Factor = term.Factor }),
        ]);

        using Block functions = Samples.Noise(space, 2, isComplex: true);
        using Block expected = slow.Apply(functions);
        using Block actual = form.Apply(functions);
        Near.Equal(expected, actual, 1e-12);
    }

    [Fact]
    public void ANewTermNeedsOnlyItsIntegrand()
    {
        Space space = Samples.SpaceOn("unit-square", 2, order: 2);
        using Block u = Samples.Interpolate(space, point => point[0] * point[0] + point[1]);
        Near.Equal(5 * 4.0 / 3, new Form(new AlongX()).Times(5).Project(u)[0, 0], 1e-12);
    }

    [Fact]
    public void ATermThatHidesItsImaginaryPartIsRefused()
    {
        using Block u = Samples.Noise(Samples.SpaceOn("unit-square", 1, order: 1), 1);
        Assert.Throws<InvalidOperationException>(() => new Form(new SecretlyComplex()).Project(u));
    }

    private sealed record SecretlyComplex : ScalarTerm
    {
        public override void Integrate(LocalIntegral integral) =>
            integral.Add(integral.Values, integral.Values, new Coefficient(Complex.ImaginaryOne));
    }

    private sealed record AlongX : ScalarTerm
    {
        public override void Integrate(LocalIntegral integral) => integral.Add(integral.Slopes(0), integral.Slopes(0));
    }

    private sealed record WithoutFastPath(ScalarTerm Inner) : ScalarTerm
    {
        public override bool IsOnBoundary => Inner.IsOnBoundary;

        protected override bool HasComplexCoefficient => Inner.IsComplex;

        public override void Integrate(LocalIntegral integral) => Inner.Integrate(integral);
    }
}
