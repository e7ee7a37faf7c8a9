using Stekloff.Adaptivity;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Meshes;
using Stekloff.Problems.Mixed;
using Stekloff.Spaces;

namespace Stekloff.Problems.Electromagnetic;

/// <summary>
/// ∫curl E·curl v − k²∫n E·v = μ∮S E·v, where S projects a tangential field onto surface curls. S E is curl q for a
/// potential q, so B acts on that alone, and there is one eigenvalue for each of its unknowns.
/// </summary>
internal sealed record ElectromagneticProblem : EdgeProblem
{
    /// <summary>By cell label. Equal numbers mean equal permittivities.</summary>
    public required int[] MaterialOfLabel { get; init; }

    /// <summary>The case's order is that of the potential, which sets the rate of convergence.</summary>
    public override int OrderOffset => 1;

    public override int LostDegrees => 1;

    public override Space SpaceOn(DistributedMesh mesh, int order) => EdgeSpace.Create(mesh, order, walls: null);

    public override Problem AsComplex() => IsComplex ? this : this with { Operator = Operator.AsComplex() };

    public override WeylLaw Weyl(DistributedInput input)
    {
        var law = WeylLaw.OfWaves(Dimension - 1, input.Measures().Boundary, power: 1);
        return law with { Factor = Sign * law.Factor };
    }

    public override List<SingularEdge> SingularEdgesOf(DistributedInput input) =>
        input.FindSingularEdges(MaterialOfLabel, new int[input.Boundaries.LabelCount]);

    public override double BoundaryFrequency(Selection selection, MeshMeasures measures) =>
        double.Hypot(
            Math.Max(0, selection.Target?.Real ?? 0),
            Math.Sqrt(4 * Math.PI * (selection.Needed + 1) / measures.Boundary)
        );

    public override Indicators Indicate(Eigenpairs pairs, bool facetsOnly) =>
        EdgeIndicator.Compute(pairs, _ => PotentialBound);
}
