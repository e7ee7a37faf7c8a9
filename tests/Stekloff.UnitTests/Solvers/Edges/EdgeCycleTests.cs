using Stekloff.Distribution;
using Stekloff.Fem;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Runtime;
using Stekloff.Solvers;
using Stekloff.Solvers.Edges;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Solvers.Edges;

public class EdgeCycleTests
{
    private static readonly Form Curls = new(new CurlTerm());

    /// <summary>The same bound on each mesh and at each order is what makes the cost linear.</summary>
    [Theory]
    [InlineData(1, 6)]
    [InlineData(1, 12)]
    [InlineData(2, 6)]
    [InlineData(3, 2)]
    [InlineData(3, 5)]
    [InlineData(6, 2)]
    public void TenStepsGainADigitWhateverTheMeshAndTheOrder(int order, int cells)
    {
        EdgeSpace space = Cavity(order, cells);
        Job job = OneRank.NewJob();
        job.Solvers = new SolverPolicy(SolverKind.Multigrid);
        var forms = new Operators(Curls, Form.Mass, Wavenumber: 0, Unit: 1);
        using var cycle = new EdgeCycle(job, space, forms, thinCells: []);

        // Above the gradients, and below the first eigenvalue.
        Assert.InRange(LeftAfterTenSteps(cycle, space, forms, shift: 5), 0, 0.1);
    }

    /// <summary>Flux that vanished in jumps under the surface would be modes below the shift, and would grow.</summary>
    [Theory]
    [InlineData(0.3)]
    [InlineData(0.2)]
    [InlineData(0.02)]
    public void LayersUnderASurfacePotentialHoldNoSpuriousMode(double share)
    {
        var cube = DistributedMesh.FromParts(OneRank.World, Samples.Domain("unit-cube", 1).Mesh);
        double[]? Shares(int vertex) => cube.Local.Point(vertex) is [0, 0, _] ? [share] : null;
        var space = EdgeSpace.Create(Layers.Cut(cube, Arrays.Of(cube.Local.VertexCount, Shares)), 7, walls: null);
        Form a = Curls.Plus(new Form(new ProjectionTerm())).Plus(Form.Mass.Times(-1));
        var forms = new Operators(a, new Form(new SurfaceCurlTerm()), Wavenumber: 1, Unit: 1);
        using var cycle = new EdgeCycle(OneRank.NewJob(), space, forms, thinCells: []);

        // A ball of the cube's volume has its first eigenvalue at 3.1, and one around it at 2.1.
        Assert.InRange(LeftAfterTenSteps(cycle, space, forms, shift: 2), 0, 0.1);
    }

    [Fact]
    public void TheGradientsOfLinearScalarsHaveLaplacesMatrix()
    {
        EdgeSpace space = Cavity(order: 2, cells: 3);
        Space linear = space.Linear();
        SparseSystem system = SparseSystem
            .Of(space, Curls.Plus(Form.Mass))
            .On(new EdgeSubspaces(space, space).Gradients(linear));
        using Block scalars = Samples.Noise(linear, 2);
        using Block products = scalars.Blank();
        system.Matrix.AddProduct(scalars, products);
        using Block expected = Form.Stiffness.Apply(scalars);
        Near.Equal(expected, products, 1e-11);
    }

    /// <summary>Of a random error, under damped corrections.</summary>
    private static double LeftAfterTenSteps(EdgeCycle cycle, EdgeSpace space, Operators forms, double shift)
    {
        Assert.True(cycle.TryMoveTo(shift));
        using Block errors = Samples.Noise(space, 1);
        double Size() => Math.Sqrt(forms.Definite.Project(errors)[0, 0].Real);
        double first = Size();
        for (int step = 0; step < 10; step++)
        {
            using Block residuals = forms.Shifted(shift).Apply(errors);
            using Block corrections = cycle.Apply(residuals);
            errors.Add(corrections, -0.4);
        }
        return Size() / first;
    }

    private static EdgeSpace Cavity(int order, int cells)
    {
        InputMesh input = Samples.Domain("unit-cube", cells);
        bool[] walls = Arrays.Of(input.Boundaries.LabelCount, _ => true);
        return EdgeSpace.Create(DistributedMesh.FromParts(OneRank.World, input.Mesh), order, walls);
    }
}
