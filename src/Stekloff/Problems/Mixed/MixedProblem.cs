using Stekloff.Adaptivity;
using Stekloff.Cases;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Elements;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Problems.Mixed;

/// <summary>
/// The Stokes and Maxwell problems, as saddle-point pencils in which B is the mass of the vector field.
/// </summary>
internal sealed record MixedProblem : Problem
{
    public required string Family { get; init; }

    /// <summary>The singular edges of the input mesh.</summary>
    public required List<SingularEdge> Corners { get; init; }

    public override int OrderOffset => Family == MixedElement.TaylorHood ? 1 : 0;

    public override double Precision => Terms.Reentrant is null ? 1e-12 : 1e-10;

    public override double NarrowestCell =>
        Terms.Reentrant is null ? 0 : Terms.Length * Math.Pow(1e-13, 0.5 / Terms.Exponent);

    public override double Caution => Terms.Reentrant is null ? 1 : 3;

    private SaddleTerms Terms => Operator.Saddle!;

    /// <summary>Also fills in the case's weight exponent.</summary>
    public static Problem Build(CaseDefinition definition, InputMesh input, Notes notes)
    {
        Mesh mesh = input.Mesh;
        List<SingularEdge> edges = SingularEdges.Find(
            mesh,
            new int[input.Regions.LabelCount],
            new int[input.Boundaries.LabelCount]
        );
        SaddleTerms terms =
            definition.Problem.Type == "maxwell"
                ? MaxwellTerms(definition, mesh, edges, notes)
                : new SaddleTerms(UsesCurl: false);
        var form = new Form { Gradient = 1, Saddle = terms };
        return new MixedProblem
        {
            Dimension = mesh.Dimension,
            Size = input.Box.Diagonal,
            ShapeError = input.ShapeError,
            Operator = form,
            Mass = new Form { Mass = 1 },
            Definite = form,
            Unit = 20 / Math.Pow(input.Box.Diagonal, 2),
            IsPositive = true,
            Dirichlet = [],
            Family = definition.Element.Family ?? MixedElement.TaylorHood,
            Corners = edges,
        };
    }

    public override Space SpaceOn(DistributedMesh mesh, int order) => MixedSpace.Create(mesh, order, Family, Terms);

    public override double UnknownsPerCell(int order) => Dimension * NodesPerCell(order) + NodesPerCell(order - 1);

    public override List<SingularEdge> SingularEdgesOf(Mesh input) => Corners;

    /// <summary>
    /// For Stokes, a fit to the least root of sin αω = ±α sin ω. Maxwell's field is a derivative, which the weight
    /// makes up for.
    /// </summary>
    public override double Exponent(SingularEdge edge)
    {
        double angle = edge.Angle;
        if (Terms.UsesCurl)
            return edge.Turn < SingularEdge.SharpTurn
                ? 1
                : Math.Clamp(Math.PI / angle - 1 + (edge.IsReentrant ? Terms.Exponent : 0), 0.1, 3);
        return angle > Math.PI
            ? 0.5 + 0.5 * Math.Pow(Math.Max(0, 2 - angle / Math.PI), 3.5)
            : Math.Min(2.7, 2 * Math.PI / angle - 1);
    }

    public override double BoundaryFrequency(Selection selection, MeshMeasures measures) =>
        Math.Sqrt(Math.Max(0, selection.Target?.Real ?? 0))
        + Math.Pow(
            (Dimension == 2 ? 4 * Math.PI : 3 * Math.PI * Math.PI) * (selection.Needed + 2) / measures.Volume,
            1.0 / Dimension
        );

    public override Indicators Indicate(Eigenpairs pairs, bool facetsOnly) =>
        DecayIndicator.Compute(pairs.Functions, Terms);

    private static SaddleTerms MaxwellTerms(CaseDefinition definition, Mesh mesh, List<SingularEdge> edges, Notes notes)
    {
        List<SingularEdge> reentrant = edges.FindAll(edge => edge.IsReentrant);
        double exponent = definition.Problem.WeightExponent ??= reentrant.Count > 0 ? 0.95 : 0;
        bool atMidpoints = definition.Element.Quadrature == "edge-midpoints";
        if (atMidpoints && (mesh.Dimension != 2 || mesh.Curvature is not null || definition.Element.Order != 1))
            throw definition.Error(
                "element.quadrature edge-midpoints suits only straight triangles with element.order 1. Use accurate."
            );
        if (edges.Count(edge => edge.Turn is > 0.02 and < SingularEdge.SharpTurn) is > 0 and int kinks)
            notes.Warn(
                $"The walls have {kinks} slight kinks, which are taken for a smooth curve. "
                    + "That limits the accuracy; a curved mesh or a .geo file does not."
            );
        if (reentrant.Count == 0)
            return new SaddleTerms(UsesCurl: true, AtEdgeMidpoints: atMidpoints);

        double least = 1 - Math.PI / reentrant.Max(edge => edge.Angle);
        if (exponent <= least + 1e-9)
            notes.Doubt(
                $"With problem.weightExponent at or below {least:G3}, nodal elements converge to wrong "
                    + "eigenvalues on this domain. Use 0.95."
            );

        double[] straight = mesh.Curvature?.StraightCoordinates ?? mesh.Coordinates;
        var tree = new SegmentTree([.. reentrant.Select(edge => edge.Ends(straight, mesh.Dimension))], mesh.Dimension);

        // This length frees the weight of units, and is 1 on the paper's L-shape.
        double length = Indices.UpTo(mesh.VertexCount).Max(vertex => tree.Distance(mesh.Point(vertex))) / Math.Sqrt(2);
        return new SaddleTerms(UsesCurl: true, tree, exponent, length, atMidpoints);
    }
}
