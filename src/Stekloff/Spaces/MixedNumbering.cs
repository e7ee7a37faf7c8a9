using Stekloff.Distribution;
using Stekloff.Fem.Elements;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Spaces;

/// <summary>The unknowns of a <see cref="MixedSpace"/>, with its conditions at the walls.</summary>
/// <param name="Normals">
/// By node of the first component: the direction that it is free in, if there is only one.
/// </param>
/// <param name="Multipliers">Over all ranks.</param>
internal sealed record MixedNumbering(Numbering Nodes, int[] CellNodes, double[]?[]? Normals, long Multipliers)
{
    /// <summary>Collective.</summary>
    public static MixedNumbering Of(DistributedMesh mesh, MixedElement element, SaddleTerms terms)
    {
        Mesh local = mesh.Local;
        (Numbering field, int[] fieldNodes) = Numbering.OfLattice(mesh, element.SharedOrder);
        (Numbering multiplier, int[] multiplierNodes) = Numbering.OfLattice(mesh, element.Multiplier.Order);
        int dimension = local.Dimension;
        int each = element.Field.Size;
        int shared = Lattice.Of(dimension, element.SharedOrder).Count;
        int size = element.FieldSize + element.Multiplier.Size;
        int perComponent = field.Count + (each - shared) * local.CellCount;

        int[] cellNodes = new int[checked(local.CellCount * size)];
        for (int cell = 0, slot = 0; cell < local.CellCount; cell++)
        {
            for (int k = 0; k < element.FieldSize; k++)
                cellNodes[slot++] =
                    k / each * perComponent
                    + (k % each < shared ? fieldNodes[cell * shared + k % each] : field.Count + cell);
            foreach (int node in multiplierNodes.AsSpan(cell * element.Multiplier.Size, element.Multiplier.Size))
                cellNodes[slot++] = dimension * perComponent + node;
        }

        int[][] items = Arrays.Of(field.Sharing.Items.Length, k =>
            Indices
                .UpTo(dimension + 1)
                .SelectMany(part =>
                    (part < dimension ? field : multiplier).Sharing.Items[k].Select(node => part * perComponent + node)
                )
                .ToArray()
        );

        bool[] pinned = OnReentrant(local, element.Multiplier, multiplier, multiplierNodes, terms.Reentrant);
        bool[] isFixed = [.. new bool[dimension * perComponent], .. pinned];
        double[] sums = SumNormals(local, element, field, fieldNodes, terms.UsesCurl);
        var normals = new Dictionary<int, double[]>();
        for (int node = 0; node < field.Count; node++)
        {
            if (sums[4 * node + 3] == 0)
                continue;

            // Where walls meet at an angle, no direction is normal to them all.
            double length = Math.Sqrt(Spans.Dot(sums.AsSpan(4 * node, 3), sums.AsSpan(4 * node)));
            bool isFree = length > Math.Cos(SingularEdge.SharpTurn / 2) * sums[4 * node + 3];
            if (isFree)
                normals[node] = Array.ConvertAll(sums[(4 * node)..(4 * node + dimension)], x => x / length);
            for (int part = isFree ? 1 : 0; part < dimension; part++)
                isFixed[part * perComponent + node] = true;
        }

        (Numbering nodes, int[] numbers) = Numbering.Arrange(
            cellNodes,
            isFixed.Length,
            field.Sharing with
            {
                Items = items,
            },
            isFixed
        );
        double[]?[]? byNode = terms.UsesCurl ? new double[nodes.Count][] : null;
        foreach (int node in normals.Keys)
            byNode![numbers[node]] = normals[node];
        return new MixedNumbering(
            nodes,
            cellNodes,
            byNode,
            mesh.Comm.Sum((long)pinned.AsSpan(0, multiplier.Owned).Count(false))
        );
    }

    /// <summary>For each node, the sum of the unit normals of the boundary facets at it, and their number.</summary>
    private static unsafe double[] SumNormals(
        Mesh mesh,
        MixedElement element,
        Numbering field,
        int[] fieldNodes,
        bool needsDirections
    )
    {
        var lattice = Lattice.Of(mesh.Dimension, element.SharedOrder);
        int[][] sides = Arrays.Of(mesh.Corners, lattice.FacetPoints);
        double[] sums = new double[4 * field.Count];
        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            double[]? normal = null;
            foreach (int point in sides[facet.Side])
            {
                if (needsDirections && (normal is null || mesh.IsCurved(facet.Cell)))
                    normal = CellMap.Tangent(mesh, facet.Cell, element.Field.Nodes[point]).Normal(facet.Side);
                int node = fieldNodes[facet.Cell * lattice.Count + point];
                Spans.AddScaled(sums.AsSpan(4 * node), 1, normal);
                sums[4 * node + 3]++;
            }
        }

        fixed (double* rows = sums)
            new Halo(field).Sum(rows, 4);
        return sums;
    }

    /// <summary>
    /// Pinning whole cells there would let in spurious eigenvalues, and pinning nothing would lose the singular one.
    /// </summary>
    private static bool[] OnReentrant(
        Mesh mesh,
        LagrangeElement element,
        Numbering numbering,
        int[] cellNodes,
        SegmentTree? reentrant
    )
    {
        bool[] marks = new bool[numbering.Count];
        if (reentrant is null)
            return marks;
        int[][] sides = Arrays.Of(mesh.Corners, element.Lattice.FacetPoints);
        double[] position = new double[mesh.Dimension];
        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            double width = Spans.Distance(mesh.Point(mesh.Cell(facet.Cell)[0]), mesh.Point(mesh.Cell(facet.Cell)[1]));
            foreach (int point in sides[facet.Side])
            {
                mesh.LocateStraight(facet.Cell, element.Nodes[point], position);
                marks[cellNodes[facet.Cell * element.Size + point]] |= reentrant.Distance(position) < 1e-4 * width;
            }
        }

        numbering.Sharing.Spread(marks);
        return marks;
    }
}
