using Stekloff.Algebra;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers.Edges;

/// <summary>
/// Balancing domain decomposition by constraints, with each cell as a subdomain. Cells are solved apart, but for their
/// edges and a few combinations on their faces, which make up a coarse system. It works on the operator itself, so
/// gradients keep their sign and any absorption. Every method is collective.
/// </summary>
internal sealed unsafe class CellBddc : ISmoother
{
    private readonly EdgeSpace _space;
    private readonly CellSlots _slots;
    private readonly SharedFaces _faces;
    private readonly Scratch _memory = new();
    private readonly Scratch _scratch = new();
    private readonly Cell[] _cells;

    /// <summary>The coarse unknowns that are also fine ones.</summary>
    private readonly Transfer _wirebasket;
    private readonly ISmoother _coarse;

    /// <param name="coarseSolver">Gives a correction for the coarse system.</param>
    public CellBddc(
        EdgeSpace space,
        CellSlots slots,
        SharedFaces faces,
        Form form,
        Func<SparseSystem, ISmoother> coarseSolver
    )
    {
        _space = space;
        _slots = slots;
        _faces = faces;
        int[][] primal = Arrays.Of(space.Sorted.CellCount, PrimalSlots);
        bool[] isPrimal = new bool[space.Nodes.Count];
        bool[] isOnEdge = Arrays.Of(space.Nodes.Count, _ => true);
        for (int cell = 0; cell < primal.Length; cell++)
        {
            Array.ForEach(slots.Nodes(cell, primal[cell]), node => isPrimal[node] = true);
            Array.ForEach(slots.Nodes(cell, [.. slots.Own(cell), .. slots.Faces(cell)]), node =>
                isOnEdge[node] = false
            );
        }

        var coarse = Skeleton.Keeping(space, node => isPrimal[node] || isOnEdge[node]);
        int[][] groups = Arrays.Of(primal.Length, cell =>
            Array.ConvertAll(primal[cell], slot => coarse.CellNodes[cell * space.CellSize + slot])
        );
        int widest = groups.Select(group => group.Length).Append(1).Max();
        int[] padded =
        [
            .. groups.SelectMany(group => group.Concat(Enumerable.Repeat(int.MaxValue, widest - group.Length))),
        ];
        var assembly = new PetscAssembly(coarse, (padded, widest), form.IsComplex);
        Func<int, Slab> matrixOf = space.MatricesOf(form, _scratch, space.CellSize);
        _cells = Arrays.Of(primal.Length, cell =>
        {
            _scratch.Reset();
            return Condense(cell, WithFacets(form, cell, matrixOf(cell)), groups[cell], assembly);
        });
        _wirebasket = Transfer.Injection(space, coarse, node => isOnEdge[node]);
        _coarse = coarseSolver(new SparseSystem(coarse, assembly.Local));
    }

    public void Correct(Block residuals, Block functions)
    {
        // The loads inside the cells move to their surfaces, and from there to the coarse system.
        using Block loads = residuals.Blank();
        ForEachCell(cell =>
            loads.AddProduct(cell.Shared, cell.Extension, transposes: true, residuals, cell.Own, _scratch)
        );
        loads.SumOverRanks();
        loads.Add(residuals);
        using Block coarseLoads = _wirebasket.RestrictedShare(loads);
        ForEachCell(cell =>
            coarseLoads.AddProduct(cell.Primal, cell.CoarseBasis, transposes: false, loads, cell.Faces, _scratch)
        );
        coarseLoads.SumOverRanks();
        using Block coarse = _coarse.Apply(coarseLoads);

        // The faces take the average of their cells' solutions, and the insides follow.
        using Block solutions = residuals.Blank();
        ForEachCell(cell =>
        {
            solutions.AddProduct(cell.Faces, cell.FaceSolver, transposes: false, loads, cell.Faces, _scratch);
            solutions.AddProduct(cell.Faces, cell.CoarseBasis, transposes: true, coarse, cell.Primal, _scratch);
        });
        solutions.SumOverRanks();
        _wirebasket.AddProlonged(coarse, solutions);
        ForEachCell(cell =>
        {
            solutions.AddProduct(cell.Own, cell.OwnSolver, transposes: false, residuals, cell.Own, _scratch);
            solutions.AddProduct(cell.Own, cell.Extension, transposes: false, solutions, cell.Shared, _scratch);
        });
        functions.Add(solutions);
    }

    public void Dispose()
    {
        _coarse.Dispose();
        _memory.Dispose();
        _scratch.Dispose();
    }

    private void ForEachCell(Action<Cell> action)
    {
        foreach (Cell cell in _cells)
        {
            _scratch.Reset();
            action(cell);
        }
    }

    /// <summary>A face's constraints take the places of its first unknowns.</summary>
    private int[] PrimalSlots(int cell) =>
        [
            .. _slots.Wirebasket(cell),
            .. _slots.SharedSides(cell).SelectMany(side => _slots.Face(side)[.._faces.Constraints(cell, side).Columns]),
        ];

    private Slab WithFacets(Form form, int cell, Slab matrix)
    {
        foreach (int facet in _slots.Facets(cell))
        {
            int[] slots = _space.Facets!.Slots(facet);
            _space.Facets.ListEntries(form, facet, (i, j, entry) =>
            {
                double* target = matrix.At(Math.Max(slots[i], slots[j]), Math.Min(slots[i], slots[j]));
                target[0] += entry.Real;
                if (matrix.IsComplex)
                    target[1] += entry.Imaginary;
            });
        }

        return matrix;
    }

    /// <summary>Eliminates a cell's own unknowns. A border of the identity turns into their solver.</summary>
    private Cell Condense(int cell, Slab whole, int[] primal, PetscAssembly coarse)
    {
        int[] own = _slots.Own(cell);
        int[] faces = _slots.Faces(cell);
        int[] shared = [.. faces, .. _slots.Wirebasket(cell)];
        int size = own.Length + shared.Length;
        Slab bordered = _scratch.Take(size + own.Length, size + own.Length, whole.IsComplex);
        bordered.Part(0, 0, size, size).SetMinor(whole, [.. own, .. shared]);
        for (int k = 0; k < own.Length; k++)
            bordered[size + k, k] = 1;

        Slab condensed = bordered.Eliminate(own.Length, _scratch);
        Slab constrained = EliminateFaces(
            cell,
            condensed.Part(0, 0, shared.Length, shared.Length),
            faces.Length,
            primal.Length
        );
        coarse.Add(primal, constrained.From(faces.Length), _scratch);
        return new Cell(_slots.Nodes(cell, own), _slots.Nodes(cell, faces), _slots.Nodes(cell, shared), primal)
        {
            OwnSolver = Keep(condensed.From(shared.Length).Mirrored(), -1),
            Extension = Keep(condensed.Part(shared.Length, 0, own.Length, shared.Length), 1),
            FaceSolver = Keep(constrained.Part(0, 0, faces.Length, faces.Length).Mirrored(), -1),
            CoarseBasis = Keep(constrained.Part(faces.Length, 0, primal.Length, faces.Length), 1),
        };
    }

    /// <summary>
    /// Eliminates the unknowns on faces and the multipliers of their constraints. What is left acts on the loads on the
    /// faces, then on the wirebasket and on the constraints' values.
    /// </summary>
    /// <param name="stiffness">On the faces, and then on the wirebasket.</param>
    private Slab EliminateFaces(int cell, Slab stiffness, int faces, int primal)
    {
        // The rows that stay stand in the order in which the elimination reaches them.
        int wirebasket = stiffness.Rows - faces;
        int edges = faces + primal - wirebasket;
        int loads = edges + wirebasket;
        int values = loads + faces;
        Slab matrix = _scratch.Take(values + primal - wirebasket, values + primal - wirebasket, stiffness.IsComplex);
        matrix.Part(0, 0, faces, faces).Add(stiffness.Part(0, 0, faces, faces));
        matrix.Part(edges, 0, wirebasket, faces).Add(stiffness.Part(faces, 0, wirebasket, faces));
        matrix.Part(edges, edges, wirebasket, wirebasket).Add(stiffness.From(faces));
        int size = _slots.FaceSize;
        int multiplier = faces;
        foreach ((int place, int side) in _slots.SharedSides(cell).Index())
        {
            Slab constraints = _faces.Constraints(cell, side);
            matrix.Part(multiplier, place * size, constraints.Columns, size).Add(constraints, transposes: true);
            multiplier += constraints.Columns;
            _faces.AddWeights(cell, side, matrix.Part(loads + place * size, place * size, size, size));
        }

        for (int k = 0; k < primal - wirebasket; k++)
            matrix[values + k, faces + k] = -1;
        matrix.Eliminate(edges, _scratch);

        Slab left = _scratch.Take(faces + primal, faces + primal, stiffness.IsComplex);
        left.SetMinor(
            matrix,
            [
                .. Enumerable.Range(loads, faces),
                .. Enumerable.Range(edges, wirebasket),
                .. Enumerable.Range(values, primal - wirebasket),
            ]
        );
        return left;
    }

    private Slab Keep(Slab matrix, double factor)
    {
        Slab kept = _memory.Take(matrix.Rows, matrix.Columns, matrix.IsComplex);
        kept.Add(matrix, factor);
        return kept;
    }

    /// <summary>A cell's nodes, and the dense maps between them.</summary>
    /// <param name="Shared">Those on faces, and then the wirebasket.</param>
    /// <param name="Primal">In the coarse system.</param>
    private sealed record Cell(int[] Own, int[] Faces, int[] Shared, int[] Primal)
    {
        /// <summary>From loads on its own nodes to values there, with the shared ones clamped.</summary>
        public required Slab OwnSolver { get; init; }

        /// <summary>From values on the shared nodes to those on its own.</summary>
        public required Slab Extension { get; init; }

        /// <summary>From loads on the faces to its share of their values, with the primal unknowns clamped.</summary>
        public required Slab FaceSolver { get; init; }

        /// <summary>A row for each primal unknown, with its share of the values on the faces.</summary>
        public required Slab CoarseBasis { get; init; }
    }
}
