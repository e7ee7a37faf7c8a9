using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Forms;

public class FormTests
{
    [Fact]
    public void FormsWithEqualTermsAreEqual()
    {
        Assert.Equal(
            Form.Stiffness.Plus(Form.Mass.Times(2)),
            new Form(new StiffnessTerm(), new MassTerm { Factor = 2 })
        );
        Assert.NotEqual(Form.Mass, Form.Mass.Times(2));
        Assert.NotEqual(Form.Mass, Form.Mass.AsComplex());
    }

    [Fact]
    public void TheImaginaryPartLeavesOutTheRealTerms()
    {
        Form form = Form.Stiffness.Plus(Form.Mass.Times(new Complex(2, 3)));
        Assert.Equal(3, Assert.IsType<MassTerm>(Assert.Single(form.ImaginaryPart.Terms)).Factor.Real);
    }

    [Fact]
    public void ABoundaryTermCoversOnlyItsLabels()
    {
        var form = new Form(new StiffnessTerm(), new BoundaryMassTerm([false, true]));
        Assert.Equal([false, false, true], new[] { BoundaryFacet.Cut, 0, 1 }.Select(form.Covers));
    }
}
