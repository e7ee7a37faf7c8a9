using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Runtime;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Eigen;

public class HomotopyTests
{
    [Fact]
    public void EachBranchKeepsItsColumn()
    {
        Space space = Samples.SpaceOn("disk", 8, order: 6);
        Job job = OneRank.NewJob(isComplex: true);
        Pencil start = EigensolverTests.Absorbing(space);
        var index = new Complex(12, 1);
        Pencil end = start with { Operator = Form.Stiffness.Plus(Form.Mass.Times(-index)) };
        using Spectrum first = Eigensolver.Solve(job, space, new Selection(start, 0, 3, null));
        using Eigenpairs pairs = first.Pairs.Pick(first.Wanted);

        // By then the double eigenvalue absorbs more than the single one, and would come first.
        using Eigenpairs? last = new Homotopy(job, share => end.From(start, share), 1e-7).Carry(pairs);
        Near.Equal(new[] { 0, 1, 1 }.Select(order => -UnitDisk.Lambda(order, 1, index)), last!.Values, 1e-5);
    }
}
