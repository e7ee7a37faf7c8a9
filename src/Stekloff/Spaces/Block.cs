using Stekloff.Algebra;

namespace Stekloff.Spaces;

/// <summary>
/// Several real or complex vectors on one rank's nodes, in panels of real lanes; a complex column takes two. Ghost rows
/// equal their owners'. A block normally has a row for every node of its space, but may keep only some of them.
/// </summary>
internal sealed unsafe class Block : IDisposable
{
    public Block(Space space, int columns, bool isComplex)
        : this(space, space.Nodes.Count, space.Nodes.Owned, columns, isComplex) { }

    public Block(Space space, int rows, int ownedRows, int columns, bool isComplex)
        : this(space, rows, ownedRows, columns, isComplex, null) { }

    /// <summary>A view of rows that something else owns, which must not be disposed.</summary>
    public Block(Space space, double* data, int width, bool isComplex)
    {
        Space = space;
        Rows = space.Nodes.Owned;
        OwnedRows = space.Nodes.Owned;
        Panels = [new Panel(space.Nodes.Owned, width, data)];
        Columns = isComplex ? width / 2 : width;
        IsComplex = isComplex;
    }

    /// <param name="borrowed">Memory for the panels one after another, if something else owns it.</param>
    private Block(Space space, int rows, int ownedRows, int columns, bool isComplex, double* borrowed)
    {
        Space = space;
        Rows = rows;
        OwnedRows = ownedRows;
        Columns = columns;
        IsComplex = isComplex;
        Panels = new Panel[(Lanes + Panel.Wide - 1) / Panel.Wide];
        for (int p = 0; p < Panels.Length; p++)
            Panels[p] = new Panel(
                rows,
                Lanes - p * Panel.Wide > Panel.Narrow ? Panel.Wide : Panel.Narrow,
                borrowed is null ? null : borrowed + (long)p * Panel.Wide * rows
            );
    }

    private Block(Block original, int columns, bool isComplex)
    {
        Space = original.Space;
        Rows = original.Rows;
        OwnedRows = original.OwnedRows;
        Panels = original.Panels;
        Columns = columns;
        IsComplex = isComplex;
    }

    public Space Space { get; }

    public int Rows { get; }

    public int OwnedRows { get; }

    public int Columns { get; }

    public bool IsComplex { get; }

    public Panel[] Panels { get; }

    public int Lanes => IsComplex ? 2 * Columns : Columns;

    /// <summary>The same memory, with real and imaginary parts as separate real columns.</summary>
    public Block RealView => new(this, Lanes, false);

    public Complex this[int row, int column]
    {
        get => IsComplex ? new Complex(Lane(row, 2 * column), Lane(row, 2 * column + 1)) : Lane(row, column);
        set
        {
            Lane(row, IsComplex ? 2 * column : column) = value.Real;
            if (IsComplex)
                Lane(row, 2 * column + 1) = value.Imaginary;
        }
    }

    /// <summary>Real columns on all the nodes, in memory that something else owns.</summary>
    public static Block Over(Space space, double* data, int columns) =>
        new(space, space.Nodes.Count, space.Nodes.Owned, columns, false, data);

    /// <summary>The columns of several blocks side by side.</summary>
    public static Block Join(params IReadOnlyList<Block> parts)
    {
        Block joined = parts[0].Blank(parts.Sum(part => part.Columns), parts.Any(part => part.IsComplex));
        int first = 0;
        foreach (Block part in parts)
        {
            joined.Paste(part, Indices.UpTo(part.Columns), column => first + column);
            first += part.Columns;
        }
        return joined;
    }

    public ref double Lane(int row, int lane) => ref Panels[lane / Panel.Wide].Row(row)[lane % Panel.Wide];

    /// <summary>Zeros on the same rows.</summary>
    public Block Blank(int? columns = null, bool? isComplex = null) =>
        new(Space, Rows, OwnedRows, columns ?? Columns, isComplex ?? IsComplex);

    public Block Conjugate()
    {
        Block conjugate = Copy();
        conjugate.RealView.Scale(lane => IsComplex && lane % 2 == 1 ? -1 : 1);
        return conjugate;
    }

    public Block Copy()
    {
        Block copy = Blank();
        for (int p = 0; p < Panels.Length; p++)
            copy.Panels[p].CopyFrom(Panels[p]);
        return copy;
    }

    /// <summary>This block times a matrix, as a new block. A real block stays real unless asked.</summary>
    public Block Times(Dense matrix, bool? isComplex = null)
    {
        Block product = Blank(matrix.Columns, isComplex);
        PanelBlocks.Combine(product, this, matrix, fresh: true);
        return product;
    }

    public Block Pick(IReadOnlyList<int> columns)
    {
        Block picked = Blank(columns.Count);
        picked.Paste(this, columns, place => place);
        return picked;
    }

    /// <summary>Copies some columns of another block. A real one leaves the imaginary parts as they are.</summary>
    /// <param name="target">For each place in the list, the column here.</param>
    public void Paste(Block source, IReadOnlyList<int> columns, Func<int, int> target)
    {
        int parts = source.IsComplex ? 2 : 1;
        int[] from = new int[parts * columns.Count];
        int[] to = new int[from.Length];
        for (int k = 0; k < from.Length; k++)
        {
            from[k] = parts * columns[k / parts] + k % parts;
            to[k] = (IsComplex ? 2 : 1) * target(k / parts) + k % parts;
        }
        WideBlocks.CopyLanes(source, from, this, to);
    }

    /// <summary>this += source × matrix.</summary>
    public void Add(Block source, Dense matrix) => PanelBlocks.Combine(this, source, matrix, fresh: false);

    public void Add(Block source, double factor = 1) =>
        PanelBlocks.CombineColumnwise(this, source, _ => factor, keep: 1);

    /// <summary>Multiplies each column by a factor, in place.</summary>
    public void Scale(Func<int, Complex> factor) => PanelBlocks.CombineColumnwise(this, this, factor, keep: 0);

    /// <summary>thisᵀ other, or thisᴴ other when <paramref name="conjugate"/>. Collective.</summary>
    /// <param name="rows">The owned rows by default; all of them when the other holds only this rank's share.</param>
    public Dense Dot(Block other, bool conjugate = false, int? rows = null)
    {
        int stride = other.Lanes;
        double[] lanes = WideBlocks.Suit(this, other)
            ? WideBlocks.LaneProducts(this, other, rows ?? OwnedRows)
            : PanelBlocks.LaneProducts(this, other, rows ?? OwnedRows);
        lanes = Space.Comm.Sum(lanes);
        Complex WithColumn(int lane, int j) =>
            other.IsComplex
                ? new Complex(lanes[lane * stride + 2 * j], lanes[lane * stride + 2 * j + 1])
                : lanes[lane * stride + j];
        var unit = new Complex(0, conjugate ? -1 : 1);
        return Dense.Of(Columns, other.Columns, (i, j) =>
            IsComplex ? WithColumn(2 * i, j) + unit * WithColumn(2 * i + 1, j) : WithColumn(i, j)
        );
    }

    /// <summary>The Euclidean norm of each column. Collective.</summary>
    public double[] Norms() => Array.ConvertAll(RealProducts(this, OwnedRows), Math.Sqrt);

    /// <summary>The real part of xᴴy over some rows, for each column x and the other's column y. Collective.</summary>
    public double[] RealProducts(Block other, int rows)
    {
        double[] sums = new double[Columns];
        double* products = stackalloc double[Panel.Wide * Panel.Wide];
        for (int lane = 0; lane < Lanes; lane++)
        {
            if (lane % Panel.Wide == 0)
                Panels[lane / Panel.Wide].Gram(other.Panels[lane / Panel.Wide], rows, products);
            sums[IsComplex ? lane / 2 : lane] += products[lane % Panel.Wide * (Panel.Wide + 1)];
        }
        return Space.Comm.Sum(sums);
    }

    /// <summary>
    /// Turns each rank's contributions to a right-hand side into the total, with nothing on fixed nodes. Collective.
    /// </summary>
    public void SumOverRanks()
    {
        foreach (Panel panel in Panels)
        {
            panel.ClearFrom(Space.Nodes.Free);
            Space.Halo.Sum(panel.Data, panel.Width);
        }
    }

    /// <summary>Collective.</summary>
    public void CopyToGhosts()
    {
        foreach (Panel panel in Panels)
            Space.Halo.CopyToGhosts(panel.Data, panel.Width);
    }

    /// <summary>Clears the fixed rows too.</summary>
    public void ClearGhosts()
    {
        foreach (Panel panel in Panels)
            panel.ClearFrom(OwnedRows);
    }

    public void Dispose()
    {
        foreach (Panel panel in Panels)
            panel.Dispose();
    }
}
