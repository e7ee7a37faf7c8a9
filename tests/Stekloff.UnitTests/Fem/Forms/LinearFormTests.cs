using Stekloff.Fem;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Fem.Forms;

public class LinearFormTests
{
    [Fact]
    public void SourcesInsideAndOnTheBoundaryAddUp()
    {
        Space space = Samples.SpaceOn("unit-square", 3, order: 2);
        var y = new Coefficient(1, (_, y, _) => y);
        var form = new LinearForm(
            new SourceTerm(Samples.Everywhere(space, y)),
            new SourceTerm(Arrays.Of(space.Dirichlet.Length, _ => y), IsOnBoundary: true)
        );
        using Block entries = form.Assemble(space);
        using Block x = Samples.Interpolate(space, point => point[0]);

        // ∫x y is a quarter, and ∮x y is a half on each of two sides.
        Near.Equal(1.25, x.Dot(entries)[0, 0], 1e-13);
    }
}
