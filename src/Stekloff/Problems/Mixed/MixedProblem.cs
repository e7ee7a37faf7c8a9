using System.Diagnostics.CodeAnalysis;
using Stekloff.Adaptivity;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Elements;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Problems.Mixed;

/// <summary>A saddle-point pencil for a vector field and a multiplier, in which B is the mass of the field.</summary>
internal abstract record MixedProblem : Problem
{
    /// <summary>
    /// About the first Dirichlet eigenvalue of a square or a cube, times the square of its diagonal, halved.
    /// </summary>
    public const double UnitTimesSquaredSize = 20;

    /// <param name="corners">From <see cref="CornersOf"/>.</param>
    [SetsRequiredMembers]
    protected MixedProblem(
        DistributedInput input,
        List<SingularEdge> corners,
        SaddleTerm term,
        MixedConditions conditions,
        string family
    )
    {
        Operator = new Form(term);
        Mass = Form.Mass;
        Dimension = input.Dimension;
        Size = input.Box.Diagonal;
        ShapeError = input.ShapeError;
        Unit = UnitTimesSquaredSize / (Size * Size);
        IsPositive = true;
        Corners = corners;
        Term = term;
        Conditions = conditions;
        Family = family;
    }

    public override int OrderOffset => Family == MixedElement.TaylorHood ? 1 : 0;

    /// <summary>
    /// The multiplier's penalty and the indefinite pivots cost two digits more than a scalar problem loses.
    /// </summary>
    public override double Precision => 1e-12;

    private List<SingularEdge> Corners { get; }

    private SaddleTerm Term { get; }

    private MixedConditions Conditions { get; }

    private string Family { get; }

    /// <summary>The whole boundary is a wall, and there is one material. Collective.</summary>
    public static List<SingularEdge> CornersOf(DistributedInput input) =>
        input.FindSingularEdges(new int[input.Regions.LabelCount], new int[input.Boundaries.LabelCount]);

    public override Space SpaceOn(DistributedMesh mesh, int order) =>
        MixedSpace.Create(mesh, order, Family, Conditions);

    /// <summary>A field with no divergence has a wave for each direction across its wave vector.</summary>
    public static WeylLaw WeylOf(DistributedInput input) =>
        WeylLaw.OfWaves(input.Dimension, (input.Dimension - 1) * input.Measures().Volume, power: 2);

    public override WeylLaw Weyl(DistributedInput input) => WeylOf(input);

    public override double UnknownsPerCell(int order) =>
        Dimension * base.UnknownsPerCell(order) + base.UnknownsPerCell(order - 1);

    public override List<SingularEdge> SingularEdgesOf(DistributedInput input) => Corners;

    public override double BoundaryFrequency(Selection selection, MeshMeasures measures) =>
        FrequencyOf(selection, measures, Dimension);

    /// <inheritdoc cref="AdaptivePencil.BoundaryFrequency"/>
    public static double FrequencyOf(Selection selection, MeshMeasures measures, int dimension)
    {
        double weyl = dimension == 2 ? 4 * Math.PI : 3 * Math.PI * Math.PI;

        // The modes below a target and those asked for add up, and their number is like this power of the frequency.
        double ofTarget = Math.Pow(Math.Max(0, selection.Target?.Real ?? 0), dimension / 2.0);
        return Math.Pow(ofTarget + weyl * (selection.Needed + 2) / measures.Volume, 1.0 / dimension);
    }

    public override Indicators Indicate(Eigenpairs pairs, bool facetsOnly) =>
        DecayIndicator.Compute(pairs.Functions, Term);
}
