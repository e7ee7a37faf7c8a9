using System.Runtime.CompilerServices;
using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers.Edges;

/// <summary>
/// For each face between two cells, how <see cref="CellBddc"/> averages their two values, and which combinations of its
/// unknowns must agree beforehand.
/// </summary>
internal sealed unsafe class SharedFaces : IDisposable
{
    /// <summary>On the diagonal. In a tiny cell, rounding could otherwise outweigh the mass of a gradient.</summary>
    private const double Stiffening = 1e-13;

    private readonly CellSlots _slots;
    private readonly Scratch _memory = new();

    /// <summary>One node for each face: the first of its unknowns.</summary>
    private readonly Skeleton _space;
    private readonly Face[] _faces;

    private readonly FaceConstraints _constraints;

    /// <summary>The most unknowns on a face and its edges.</summary>
    private readonly int _closure;

    /// <summary>Collective.</summary>
    /// <param name="wavenumber">The largest that the fields near the shift have.</param>
    /// <param name="definite">A real form on the cells that weighs fields as the operator does.</param>
    public SharedFaces(EdgeSpace space, CellSlots slots, Form definite, double wavenumber)
    {
        bool[] isFirst = new bool[space.Nodes.Count];
        for (int cell = 0; cell < space.Sorted.CellCount; cell++)
        {
            foreach (int side in slots.SharedSides(cell))
                isFirst[slots.Nodes(cell, slots.Face(side))[0]] = true;
        }

        _slots = slots;
        _constraints = new FaceConstraints(space.Edges.Order, _memory);
        Wavenumber = wavenumber;
        _space = Skeleton.Keeping(space, node => isFirst[node]);
        _faces = new Face[_space.Nodes.Count];
        _closure = slots.FaceSize + 3 * space.Edges.Order;

        var orders = new MomentOrders(space, wavenumber);

        // A face waits for its second cell, which comes soon unless another rank has it.
        Dictionary<int, Compliances> waiting = [];
        Stack<double[]> spare = [];
        using var scratch = new Scratch();
        Func<int, Slab> matrixOf = space.MatricesOf(definite, scratch);
        for (int cell = 0; cell < space.Sorted.CellCount; cell++, scratch.Reset())
        {
            foreach ((int side, Slab clamped, Slab free) in CompliancesOf(cell, matrixOf(cell), scratch))
            {
                if (waiting.Remove(NumberOf(cell, side), out Compliances sums))
                {
                    sums.Free.Add(free);
                    sums.Clamped.Add(clamped);
                    Finish(_faces[NumberOf(cell, side)], sums, scratch);
                    spare.Push(sums.Memory);
                    continue;
                }

                sums = waiting[NumberOf(cell, side)] = new Compliances(
                    spare.TryPop(out double[]? memory) ? memory : NewMemory(),
                    slots.FaceSize,
                    free.Rows
                );
                Array.Clear(sums.Memory);
                sums.Free.Add(free);
                sums.Clamped.Add(clamped);
                _faces[NumberOf(cell, side)] = new Face(cell, _memory.Copy(clamped), orders.On(cell, side));
            }
        }

        FinishAcrossRanks(waiting, scratch);
    }

    public double Wavenumber { get; }

    private int Width => _slots.FaceSize * _slots.FaceSize + _closure * _closure;

    /// <summary>The combinations that must agree, as columns.</summary>
    public Slab Constraints(int cell, int side) => _faces[NumberOf(cell, side)].Constraints;

    /// <summary>
    /// Adds to a matrix the one that weighs a cell's values. The two of a face add up to the identity.
    /// </summary>
    public void AddWeights(int cell, int side, Slab target)
    {
        Face face = _faces[NumberOf(cell, side)];
        target.Add(face.OthersWeights, cell == face.FirstCell ? -1 : 1);
        for (int k = 0; k < target.Rows && cell == face.FirstCell; k++)
            target[k, k] += 1;
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>One cell's part of the <see cref="Compliances"/> of each face that it shares.</summary>
    /// <param name="whole">The cell's matrix.</param>
    private IEnumerable<(int Side, Slab Clamped, Slab Free)> CompliancesOf(int cell, Slab whole, Scratch scratch)
    {
        int[] own = Array.FindAll(_slots.Own(cell), slot => slot < whole.Rows);
        int[] shared = [.. _slots.Faces(cell), .. _slots.Wirebasket(cell).Where(slot => slot < whole.Rows)];
        Slab matrix = scratch.Take(own.Length + shared.Length, own.Length + shared.Length);
        matrix.SetMinor(whole, [.. own, .. shared]);
        for (int k = 0; k < matrix.Rows; k++)
            matrix[k, k] *= 1 + Stiffening;
        Slab stiffness = matrix.Eliminate(own.Length, scratch);
        Slab compliance = stiffness.Inverse(scratch);
        int size = _slots.FaceSize;
        foreach ((int place, int side) in _slots.SharedSides(cell).Index())
        {
            int[] rim = Array.ConvertAll(_slots.Rim(cell, side), slot => Array.IndexOf(shared, slot));
            Slab free = scratch.Take(rim.Length + size, rim.Length + size);
            free.SetMinor(compliance, [.. rim, .. Enumerable.Range(place * size, size)]);
            yield return (side, stiffness.Part(place * size, place * size, size, size).Inverse(scratch), free);
        }
    }

    private int NumberOf(int cell, int side) =>
        _space.CellNodes[cell * (_space.CellNodes.Length / _space.Mesh.Local.CellCount) + _slots.Face(side)[0]];

    private double[] NewMemory() => GC.AllocateUninitializedArray<double>(Width, pinned: true);

    /// <summary>Both ranks get the same bits from a sum of two, and so choose the same constraints.</summary>
    private void FinishAcrossRanks(Dictionary<int, Compliances> waiting, Scratch scratch)
    {
        using var buffer = new NativeBuffer((long)waiting.Count * Width * sizeof(double));
        double* rows = (double*)buffer.Pointer - (long)_space.Nodes.SharedStart * Width;
        Span<double> RowOf(int face) => new(rows + (long)face * Width, Width);
        foreach ((int face, Compliances own) in waiting)
            own.Memory.CopyTo(RowOf(face));
        new Halo(_space.Nodes).Sum(rows, Width);
        foreach ((int face, Compliances sums) in waiting)
        {
            scratch.Reset();
            RowOf(face).CopyTo(sums.Memory);
            Finish(_faces[face], sums, scratch);
        }
    }

    private void Finish(Face face, Compliances sums, Scratch scratch)
    {
        // Deluxe scaling: each cell weighs by its own stiffness, which is the other's share of the compliance.
        int size = _slots.FaceSize;
        Slab first = scratch.Copy(face.OthersWeights);
        face.OthersWeights.Add(first, -1);
        face.OthersWeights.AddProduct(first, sums.Clamped.Inverse(scratch));

        // The two cells agree on the face's edges, which takes those out of the jump.
        Slab jump = sums.Free.Eliminate(sums.Free.Rows - size, scratch).Mirrored();
        face.Constraints = _memory.Copy(_constraints.Choose(face.MomentOrder, jump, sums.Clamped, scratch));
    }

    /// <param name="OthersWeights">
    /// For the cell that is not the first. Until that has come, the first one's clamped compliance.
    /// </param>
    private sealed record Face(int FirstCell, Slab OthersWeights, int MomentOrder)
    {
        public Slab Constraints { get; set; }
    }

    /// <summary>
    /// How far a face's unknowns give way to a load, summed over its cells: with the cell's other sides and edges
    /// clamped, and with them free. The latter includes the face's edges, which come first.
    /// </summary>
    /// <param name="Memory">Pinned.</param>
    private readonly record struct Compliances(double[] Memory, int FaceSize, int ClosureSize)
    {
        public Slab Clamped => new(Start, FaceSize, FaceSize);

        public Slab Free => new(Start + FaceSize * FaceSize, ClosureSize, ClosureSize);

        private double* Start => (double*)Unsafe.AsPointer(ref Memory[0]);
    }
}
