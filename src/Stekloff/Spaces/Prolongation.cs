using System.Runtime.CompilerServices;
using Stekloff.Algebra;
using Stekloff.Fem.Meshes;

namespace Stekloff.Spaces;

/// <summary>
/// Interpolation from a space to a finer one. Each fine node keeps only a parent cell and a row in a small
/// table of basis values, and needs nothing from other ranks.
/// </summary>
internal sealed unsafe class Prolongation
{
    /// <summary>How many rows ahead the cache is asked for their coarse values.</summary>
    private const int Lookahead = 64;

    /// <summary>A smaller value of a basis function is a zero, rounded.</summary>
    private const double Rounding = 1e-13;

    private readonly Space _coarse;
    private readonly Space _fine;
    private readonly Origin[] _origins;
    private readonly Weight[] _weights;
    private readonly int _weightsPerRow;

    public Prolongation(Space coarse, Space fine, Lineage lineage)
    {
        _coarse = coarse;
        _fine = fine;
        int fineSize = fine.Element.Size;
        List<Weight>[] rows = Arrays.Of(lineage.Shapes.Length * fineSize, row =>
            NonzeroWeights(coarse.Element.Values(lineage.InParent(row / fineSize, fine.Element.Nodes[row % fineSize])))
        );

        // Rows of equal length keep the loops free of unpredictable branches.
        foreach (List<Weight> row in rows)
            _weightsPerRow = Math.Max(_weightsPerRow, row.Count);
        _weights = new Weight[rows.Length * _weightsPerRow];
        for (int row = 0; row < rows.Length; row++)
            rows[row].CopyTo(_weights, row * _weightsPerRow);

        _origins = GC.AllocateUninitializedArray<Origin>(fine.Nodes.Count);
        int[] fineNodes = fine.CellNodes;
        for (int cell = 0; cell < fine.Mesh.Local.CellCount; cell++)
        {
            int firstNode = lineage.Parent(cell) * coarse.Element.Size;
            int firstRow = lineage.Shape(cell) * fineSize;
            for (int node = 0; node < fineSize; node++)
                _origins[fineNodes[cell * fineSize + node]] = new Origin(firstNode, (firstRow + node) * _weightsPerRow);
        }
    }

    public Block Prolong(Block coarse)
    {
        var fine = new Block(_fine, coarse.Columns, coarse.IsComplex);
        AddProlonged(coarse, fine);
        return fine;
    }

    public void AddProlonged(Block coarse, Block fine)
    {
        for (int p = 0; p < fine.Panels.Length; p++)
        {
            if (fine.Panels[p].Width == Panel.Wide)
                AddProlonged<Doubles8, double>(coarse.Panels[p].Data, fine.Panels[p].Data, fine.Rows);
            else
                AddProlonged<Doubles4, double>(coarse.Panels[p].Data, fine.Panels[p].Data, fine.Rows);
        }
    }

    /// <summary>Collective.</summary>
    public Block Restrict(Block fine)
    {
        var coarse = new Block(_coarse, fine.Columns, fine.IsComplex);
        for (int p = 0; p < fine.Panels.Length; p++)
        {
            if (fine.Panels[p].Width == Panel.Wide)
                AddRestricted<Doubles8, double>(fine.Panels[p].Data, coarse.Panels[p].Data, _fine.Nodes.Owned);
            else
                AddRestricted<Doubles4, double>(fine.Panels[p].Data, coarse.Panels[p].Data, _fine.Nodes.Owned);
        }
        coarse.SumOverRanks();
        return coarse;
    }

    /// <summary>Adds to the first <paramref name="rows"/> fine rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProlonged<TLanes, T>(T* coarse, T* fine, int rows)
        where TLanes : struct, ILanes<TLanes, T>
        where T : unmanaged
    {
        int count = _weightsPerRow;
        fixed (Origin* origins = _origins)
        fixed (Weight* weights = _weights)
        fixed (int* cellNodes = _coarse.CellNodes)
        {
            for (int row = 0; row < rows; row++, fine += TLanes.Width)
            {
                FetchAhead(coarse, TLanes.Width, cellNodes + origins[Math.Min(row + Lookahead, rows - 1)].FirstNode);
                int* nodes = cellNodes + origins[row].FirstNode;
                Weight* weight = weights + origins[row].FirstWeight;
                TLanes sum = TLanes.Load(fine);
                for (int k = 0; k < count; k++)
                    sum = sum.Add(weight[k].As<T>(), TLanes.Load(coarse + (long)nodes[weight[k].Node] * TLanes.Width));
                sum.Store(fine);
            }
        }
    }

    /// <summary>Adds the share of the first <paramref name="rows"/> fine rows, without any exchange.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRestricted<TLanes, T>(T* fine, T* coarse, int rows)
        where TLanes : struct, ILanes<TLanes, T>
        where T : unmanaged
    {
        int count = _weightsPerRow;
        fixed (Origin* origins = _origins)
        fixed (Weight* weights = _weights)
        fixed (int* cellNodes = _coarse.CellNodes)
        {
            for (int row = 0; row < rows; row++, fine += TLanes.Width)
            {
                FetchAhead(coarse, TLanes.Width, cellNodes + origins[Math.Min(row + Lookahead, rows - 1)].FirstNode);
                int* nodes = cellNodes + origins[row].FirstNode;
                Weight* weight = weights + origins[row].FirstWeight;
                TLanes value = TLanes.Load(fine);
                for (int k = 0; k < count; k++)
                {
                    T* target = coarse + (long)nodes[weight[k].Node] * TLanes.Width;
                    TLanes.Load(target).Add(weight[k].As<T>(), value).Store(target);
                }
            }
        }
    }

    private static List<Weight> NonzeroWeights(double[] values)
    {
        var weights = new List<Weight>();
        for (int node = 0; node < values.Length; node++)
        {
            if (Math.Abs(values[node]) > Rounding)
                weights.Add(new Weight(node, (float)values[node], values[node]));
        }
        return weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FetchAhead<T>(T* coarse, long width, int* nodes)
        where T : unmanaged
    {
        Cache.Fetch(coarse + nodes[0] * width);
        Cache.Fetch(coarse + nodes[1] * width);
        Cache.Fetch(coarse + nodes[2] * width);
    }

    private readonly record struct Origin(int FirstNode, int FirstWeight);

    private readonly record struct Weight(int Node, float Rounded, double Exact)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T As<T>() => typeof(T) == typeof(float) ? (T)(object)Rounded : (T)(object)Exact;
    }
}
