using Stekloff.Distribution;
using Stekloff.Fem.Elements;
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
    /// <summary>
    /// A node this near to the pinned set, in units of its cell's width, lies on it: far less than the nodes' spacing.
    /// </summary>
    private const double Coincident = 1e-4;

    /// <summary>Collective.</summary>
    public static MixedNumbering Of(DistributedMesh mesh, MixedElement element, MixedConditions conditions)
    {
        Mesh local = mesh.Local;
        (Numbering field, int[] fieldNodes) = Numbering.Of(mesh, Lattice.Of(local.Dimension, element.SharedOrder));
        (Numbering multiplier, int[] multiplierNodes) = Numbering.Of(mesh, element.Multiplier.Lattice);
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

        bool[] pinned = PinnedNodes(
            local,
            element.Multiplier,
            multiplier,
            multiplierNodes,
            conditions.PinnedMultiplier
        );
        bool[] isFixed = [.. new bool[dimension * perComponent], .. pinned];
        bool keepsNormalPart = conditions.Wall == WallCondition.TangentialPart;
        NormalSum[] sums = SumNormals(local, element, field, fieldNodes, keepsNormalPart);
        var normals = new Dictionary<int, double[]>();
        for (int node = 0; node < field.Count; node++)
        {
            if (sums[node].Facets == 0)
                continue;
            double[]? normal = sums[node].CommonDirection(dimension);
            if (normal is not null)
                normals[node] = normal;
            for (int part = normal is null ? 0 : 1; part < dimension; part++)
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
        double[]?[]? byNode = keepsNormalPart ? new double[nodes.Count][] : null;
        foreach (int node in normals.Keys)
            byNode![numbers[node]] = normals[node];
        return new MixedNumbering(
            nodes,
            cellNodes,
            byNode,
            mesh.Comm.Sum((long)pinned.AsSpan(0, multiplier.Owned).Count(false))
        );
    }

    /// <summary>For each node, over all ranks. Without directions, it only counts the facets.</summary>
    private static unsafe NormalSum[] SumNormals(
        Mesh mesh,
        MixedElement element,
        Numbering field,
        int[] fieldNodes,
        bool needsDirections
    )
    {
        var lattice = Lattice.Of(mesh.Dimension, element.SharedOrder);
        int[][] sides = Arrays.Of(mesh.Corners, lattice.FacetPoints);
        var sums = new NormalSum[field.Count];
        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            double[]? normal = null;
            foreach (int point in sides[facet.Side])
            {
                if (needsDirections && (normal is null || mesh.IsCurved(facet.Cell)))
                    normal = CellMap.Tangent(mesh, facet.Cell, element.Field.Nodes[point]).Normal(facet.Side);
                int node = fieldNodes[facet.Cell * lattice.Count + point];
                sums[node].Add(normal);
            }
        }

        fixed (NormalSum* rows = sums)
            new Halo(field).Sum((double*)rows, sizeof(NormalSum) / sizeof(double));
        return sums;
    }

    /// <summary>
    /// Pinning whole cells there would let in spurious eigenvalues, and pinning nothing would lose the singular one.
    /// </summary>
    private static bool[] PinnedNodes(
        Mesh mesh,
        LagrangeElement element,
        Numbering numbering,
        int[] cellNodes,
        SegmentTree? pinnedSet
    )
    {
        bool[] marks = new bool[numbering.Count];
        if (pinnedSet is null)
            return marks;
        int[][] sides = Arrays.Of(mesh.Corners, element.Lattice.FacetPoints);
        double[] position = new double[mesh.Dimension];
        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            double width = Spans.Distance(mesh.Point(mesh.Cell(facet.Cell)[0]), mesh.Point(mesh.Cell(facet.Cell)[1]));
            foreach (int point in sides[facet.Side])
            {
                mesh.LocateStraight(facet.Cell, element.Nodes[point], position);
                marks[cellNodes[facet.Cell * element.Size + point]] |=
                    pinnedSet.Distance(position) < Coincident * width;
            }
        }

        numbering.Sharing.Spread(marks);
        return marks;
    }

    /// <summary>The sum of the unit normals of the boundary facets at a node, and their number.</summary>
    private struct NormalSum
    {
        private double _x;
        private double _y;
        private double _z;

        public double Facets { get; private set; }

        public void Add(double[]? normal)
        {
            Facets++;
            if (normal is null)
                return;
            _x += normal[0];
            _y += normal[1];
            _z += normal.Length > 2 ? normal[2] : 0;
        }

        /// <summary>Null where walls meet at an angle, since no direction is then normal to them all.</summary>
        public readonly double[]? CommonDirection(int dimension)
        {
            double length = Math.Sqrt(_x * _x + _y * _y + _z * _z);
            double[] direction = [_x / length, _y / length, _z / length];
            return length > Math.Cos(SingularEdge.SharpTurn / 2) * Facets ? direction[..dimension] : null;
        }
    }
}
