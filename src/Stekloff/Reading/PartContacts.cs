using Stekloff.Distribution;
using Stekloff.Fem.Meshes;

namespace Stekloff.Reading;

/// <summary>
/// Looks for parts of a mesh that overlap or touch without sharing nodes, when they may lie on different ranks. Each
/// cell on the boundary is copied to the ranks that have cells near it, where the checks of a whole mesh then apply.
/// </summary>
internal static class PartContacts
{
    /// <summary>
    /// A run along the curve makes jumps, so one box around it would hold much else. More would cost more comparisons.
    /// </summary>
    private const int BoxesPerRank = 32;

    /// <summary>How far a cell is taken to reach, as a share of its box's diagonal: well past its probes.</summary>
    private const double Reach = 0.01;

    /// <summary>Collective.</summary>
    /// <exception cref="InputException">There is such a contact.</exception>
    public static void Refuse(MeshShare share)
    {
        SortedDictionary<int, List<int>> near = CellsNearOthers(share.Comm, share.Local);
        Mesh mesh = share.WithGhosts([.. near.Keys], [.. near.Values.Select(cells => cells.ToArray())]).Mesh;
        if (share.Comm.Any(HasContact(mesh)))
            throw new InputException("it has a slit, or parts that touch");
    }

    private static bool HasContact(Mesh mesh)
    {
        try
        {
            return MeshChecks.CoincidentVertices(mesh, "", new bool[mesh.VertexCount], isWary: true) is not null
                || Contacts.Check(mesh, "", _ => false) is not null;
        }
        catch (MeshException)
        {
            return true;
        }
    }

    /// <summary>By rank, this one's cells on the boundary that reach into a box of that rank.</summary>
    private static SortedDictionary<int, List<int>> CellsNearOthers(Comm comm, Mesh mesh)
    {
        int First(int box) => (int)((long)box * mesh.CellCount / BoxesPerRank);
        Extent[] all = comm.GatherAll(Arrays.Of(BoxesPerRank, box => Extent.Of(mesh, First(box), First(box + 1))));
        bool[] onBoundary = new bool[mesh.CellCount];
        foreach (BoundaryFacet facet in mesh.Boundary)
            onBoundary[facet.Cell] = true;

        var near = new SortedDictionary<int, List<int>>();
        for (int box = 0; box < BoxesPerRank; box++)
        {
            Extent own = all[comm.Rank * BoxesPerRank + box].Widened;
            int[] met = Indices.Where(all.Length, other => other / BoxesPerRank != comm.Rank && own.Meets(all[other]));
            for (int cell = First(box); cell < First(box + 1); cell++)
            {
                if (!onBoundary[cell])
                    continue;
                Extent reach = Extent.Of(mesh, cell, cell + 1).Widened;
                foreach (int other in met)
                {
                    if (!reach.Meets(all[other]))
                        continue;
                    if (!near.TryGetValue(other / BoxesPerRank, out List<int>? cells))
                        near[other / BoxesPerRank] = cells = [];
                    if (cells.Count == 0 || cells[^1] != cell)
                        cells.Add(cell);
                }
            }
        }
        return near;
    }

    /// <summary>A box as a plain record. One around no cells meets nothing.</summary>
    private readonly record struct Extent(Point3 Low, Point3 High)
    {
        public Extent Widened
        {
            get
            {
                Point3 margin = Reach * (High - Low).Length * new Point3(1, 1, 1);
                return new Extent(Low - margin, High + margin);
            }
        }

        public static Extent Of(Mesh mesh, int firstCell, int endCell)
        {
            var box = Box.Around([], mesh.Dimension);
            for (int slot = firstCell * mesh.Corners; slot < endCell * mesh.Corners; slot++)
                box.Include(mesh.Point(mesh.Cells[slot]));
            return new Extent(Point3.Of(box.Low), Point3.Of(box.High));
        }

        public bool Meets(Extent other) => IsBelow(Low, other.High) && IsBelow(other.Low, High);

        private static bool IsBelow(Point3 a, Point3 b) => a.X <= b.X && a.Y <= b.Y && a.Z <= b.Z;
    }
}
