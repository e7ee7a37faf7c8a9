using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Fem.Elements;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Reference;

namespace Stekloff.Spaces;

/// <summary>
/// A vector field and its multiplier. The field vanishes on the walls, or only its tangential part does. At a node of
/// such a wall, the first component stands for the field along the normal, and the others are fixed.
/// </summary>
internal sealed class MixedSpace : Space
{
    private readonly string _family;
    private readonly MixedConditions _conditions;
    private readonly MixedElement _element;
    private readonly MixedNumbering _numbering;

    private MixedSpace(
        DistributedMesh mesh,
        string family,
        MixedConditions conditions,
        MixedElement element,
        MixedNumbering numbering
    )
        : base(
            mesh,
            element.Geometry.Order,
            [],
            [.. Enumerable.Repeat(element.Field, element.Dimension), element.Multiplier],
            (numbering.Nodes, numbering.CellNodes)
        )
    {
        _family = family;
        _conditions = conditions;
        _element = element;
        _numbering = numbering;
    }

    public override long Constraints => _numbering.Multipliers;

    public override int FieldComponents => _element.Dimension;

    /// <summary>None, since a cell's own part of a saddle-point system can be singular.</summary>
    public override int InteriorNodes => 0;

    public override int PlotOrder => _element.SharedOrder;

    /// <summary>Collective.</summary>
    public static MixedSpace Create(DistributedMesh mesh, int order, string family, MixedConditions conditions)
    {
        var element = MixedElement.Of(family, mesh.Local.Dimension, order);
        return new MixedSpace(mesh, family, conditions, element, MixedNumbering.Of(mesh, element, conditions));
    }

    public override Space On(DistributedMesh mesh, int order) => Create(mesh, order, _family, _conditions);

    public override void Integrate(Form form, ILocalMatrixSink sink)
    {
        var integrator = new MixedIntegrator(form, Mesh.Local, _element);
        int size = integrator.Size;
        int each = _element.Field.Size;
        double[] matrix = new double[size * size];
        for (int cell = 0; cell < Mesh.Local.CellCount; cell++)
        {
            bool turns = false;
            for (int node = 0; node < each; node++)
                turns |= Normal(cell, node) is not null;
            if (integrator.Saddle is null && !turns)
            {
                double[] mass = integrator.ComponentMass(cell);
                for (int first = 0; first < size; first += each)
                    sink.Add(each, CellNodes.AsSpan(cell * CellSize + first, each), mass, []);
                continue;
            }

            integrator.Compute(cell, matrix);
            for (int node = 0; node < each && turns; node++)
            {
                if (Normal(cell, node) is not double[] normal)
                    continue;
                for (int row = 0; row < size; row++)
                    Fold(matrix.AsSpan(row * size + node), each, normal);
                for (int column = 0; column < size; column++)
                    Fold(matrix.AsSpan(node * size + column), each * size, normal);
            }

            sink.Add(size, CellNodes.AsSpan(cell * CellSize, size), matrix, []);
        }
    }

    /// <summary>For a saddle term alone, between real functions.</summary>
    public override Dense ProjectPrecisely(Form form, Block functions)
    {
        MixedCell saddle = new MixedIntegrator(form, Mesh.Local, _element).Saddle!;
        int count = functions.Columns;
        double[][] values = Arrays.Of(count, _ => new double[CellSize]);
        double[] sums = new double[count * count];
        for (int cell = 0; cell < Mesh.Local.CellCount; cell++)
        {
            for (int column = 0; column < count; column++)
                Read(functions, cell, column, values[column]);
            saddle.MoveTo(cell);
            saddle.AddProjection(values, sums);
        }

        sums = Comm.Sum(sums);
        return Dense.Of(count, count, (i, j) => sums[i * count + j]);
    }

    public override (int[] Nodes, int Size) Couplings(Form form)
    {
        if (form.HasDerivatives)
            return (CellNodes, CellSize);
        int size = _element.FieldSize;
        int[] nodes = new int[Mesh.Local.CellCount * size];
        for (int cell = 0; cell < Mesh.Local.CellCount; cell++)
            Array.Copy(CellNodes, cell * CellSize, nodes, cell * size, size);
        return (nodes, size);
    }

    public override void Read(Block block, int cell, int lane, Span<double> values)
    {
        base.Read(block, cell, lane, values);
        for (int node = 0; node < _element.Field.Size; node++)
        {
            if (Normal(cell, node) is not double[] normal)
                continue;
            for (int axis = normal.Length - 1; axis >= 0; axis--)
                values[axis * _element.Field.Size + node] = normal[axis] * values[node];
        }
    }

    public override void Write(Block block, int cell, int lane, Span<double> values)
    {
        for (int node = 0; node < _element.Field.Size; node++)
        {
            if (Normal(cell, node) is double[] normal)
                Fold(values[node..], _element.Field.Size, normal);
        }

        for (int k = 0; k < values.Length; k++)
            values[k] = CellNodes[cell * CellSize + k] < Nodes.Free ? values[k] : 0;
        base.Write(block, cell, lane, values);
    }

    public override long[] NodeKeys()
    {
        int[][] shared = Lattice.Of(_element.Dimension, _element.SharedOrder).Points;
        int[] centroid = Spans.Filled(_element.Dimension + 1, 1);
        long[] keys = new long[Nodes.Count];
        for (int slot = 0; slot < CellNodes.Length; slot++)
        {
            int part = Math.Min(slot % CellSize / _element.Field.Size, _element.Dimension);
            int node = slot % CellSize - part * _element.Field.Size;
            int[] point =
                part == _element.Dimension ? _element.Multiplier.Lattice.Points[node]
                : node < shared.Length ? shared[node]
                : centroid;
            keys[CellNodes[slot]] = Fem.Meshes.Mesh.MixKey(Mesh.Local.KeyAt(slot / CellSize, point) + part);
        }

        return keys;
    }

    /// <summary>Replaces the first of some evenly spaced components by their part along a normal.</summary>
    private static void Fold(Span<double> components, int stride, double[] normal)
    {
        double along = 0;
        for (int axis = 0; axis < normal.Length; axis++)
            along += normal[axis] * components[axis * stride];
        components[0] = along;
    }

    private double[]? Normal(int cell, int node) => _numbering.Normals?[CellNodes[cell * CellSize + node]];
}
