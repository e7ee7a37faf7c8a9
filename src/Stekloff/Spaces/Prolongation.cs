using System.Runtime.CompilerServices;
using Stekloff.Algebra;
using Stekloff.Fem.Meshes;

namespace Stekloff.Spaces;

/// <summary>
/// Interpolation from a space to its uniform refinement. Each fine node keeps only a parent cell and a row in a small
/// table of basis values, and needs nothing from other ranks.
/// </summary>
internal sealed unsafe class Prolongation
{
    private const int Lookahead = 64;

    private readonly Space _coarse;
    private readonly Space _fine;
    private readonly Origin[] _origins;
    private readonly Term[] _terms;
    private readonly int _termsPerRow;

    public Prolongation(Space coarse, Space fine, Lineage lineage)
    {
        _coarse = coarse;
        _fine = fine;
        int size = coarse.Element.Size;
        int rowCount = lineage.Shapes.Length * size;
        var rows = new List<Term>[rowCount];
        for (int row = 0; row < rowCount; row++)
        {
            double[] values = coarse.Element.Values(lineage.InParent(row / size, fine.Element.Nodes[row % size]));
            rows[row] = [];
            for (int node = 0; node < size; node++)
            {
                if (Math.Abs(values[node]) > 1e-13)
                    rows[row].Add(new Term(node, (float)values[node], values[node]));
            }
            _termsPerRow = Math.Max(_termsPerRow, rows[row].Count);
        }

        // Rows of equal length keep the loops free of unpredictable branches.
        _terms = new Term[rowCount * _termsPerRow];
        for (int row = 0; row < rowCount; row++)
            rows[row].CopyTo(_terms, row * _termsPerRow);

        _origins = GC.AllocateUninitializedArray<Origin>(fine.Nodes.Count);
        int[] fineNodes = fine.CellNodes;
        for (int cell = 0, slot = 0; slot < fineNodes.Length; cell++)
        {
            for (int row = 0; row < rowCount; row++)
                _origins[fineNodes[slot++]] = new Origin(cell * size, row * _termsPerRow);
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
        int count = _termsPerRow;
        fixed (Origin* origins = _origins)
        fixed (Term* terms = _terms)
        fixed (int* cellNodes = _coarse.CellNodes)
        {
            for (int row = 0; row < rows; row++, fine += TLanes.Width)
            {
                FetchAhead(coarse, TLanes.Width, cellNodes + origins[Math.Min(row + Lookahead, rows - 1)].FirstNode);
                int* nodes = cellNodes + origins[row].FirstNode;
                Term* term = terms + origins[row].FirstTerm;
                TLanes sum = TLanes.Load(fine);
                for (int k = 0; k < count; k++)
                    sum = sum.Add(term[k].Weight<T>(), TLanes.Load(coarse + (long)nodes[term[k].Node] * TLanes.Width));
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
        int count = _termsPerRow;
        fixed (Origin* origins = _origins)
        fixed (Term* terms = _terms)
        fixed (int* cellNodes = _coarse.CellNodes)
        {
            for (int row = 0; row < rows; row++, fine += TLanes.Width)
            {
                FetchAhead(coarse, TLanes.Width, cellNodes + origins[Math.Min(row + Lookahead, rows - 1)].FirstNode);
                int* nodes = cellNodes + origins[row].FirstNode;
                Term* term = terms + origins[row].FirstTerm;
                TLanes value = TLanes.Load(fine);
                for (int k = 0; k < count; k++)
                {
                    T* target = coarse + (long)nodes[term[k].Node] * TLanes.Width;
                    TLanes.Load(target).Add(term[k].Weight<T>(), value).Store(target);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FetchAhead<T>(T* coarse, long width, int* nodes)
        where T : unmanaged
    {
        Cache.Fetch(coarse + nodes[0] * width);
        Cache.Fetch(coarse + nodes[1] * width);
        Cache.Fetch(coarse + nodes[2] * width);
    }

    private readonly record struct Origin(int FirstNode, int FirstTerm);

    private readonly record struct Term(int Node, float Rounded, double Exact)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Weight<T>() => typeof(T) == typeof(float) ? (T)(object)Rounded : (T)(object)Exact;
    }
}
