using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Eigen;

public class PencilTests
{
    private static readonly Space Square = Samples.SpaceOn("unit-square", 2, order: 1);
    private static readonly Form Boundary = Samples.BoundaryMass(Square);

    [Fact]
    public void AShiftAddsToABoundaryTermThatIsThereAlready()
    {
        var robin = new Pencil
        {
            Operator = Boundary.Times(5),
            Mass = Boundary,
            Unit = 1,
        };
        Near.Equal((5 - 2) * 4, OnConstant(robin.Shifted(2)), 1e-13);
    }

    [Fact]
    public void APencilPartOfTheWayMixesTheOperators()
    {
        var start = new Pencil
        {
            Operator = Form.Mass.Times(2),
            Mass = Boundary,
            Unit = 1,
        };
        Pencil end = start with { Operator = Form.Mass.Times(10) };
        Near.Equal(4, OnConstant(end.From(start, 0.25).Operator), 1e-13);
    }

    private static Complex OnConstant(Form form)
    {
        using Block one = Samples.Interpolate(Square, _ => 1);
        return form.Project(one)[0, 0];
    }
}
