using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Formats;

/// <summary>
/// What a Gmsh file says of its geometry's curves, surfaces and volumes, and of the partitions that they lie in.
/// </summary>
internal sealed class GmshEntities(Scanner scanner, RawMesh mesh)
{
    /// <summary>The fewest numbers in a point's row: its tag, its place, and its count of physical tags.</summary>
    private const int NumbersPerPoint = 5;

    /// <summary>Any other entity has a box instead of a place.</summary>
    private const int NumbersPerEntity = 8;

    private readonly OfDimension[] _byDimension = [new(), new(), new(), new()];
    private long _announcedPartitions;

    /// <summary>Reads $Entities or $PartitionedEntities.</summary>
    /// <param name="sizeBytes">The size of a count in a binary file.</param>
    public void Read(bool partitioned, int sizeBytes)
    {
        int Count(string items, int numbersEach) => scanner.Count(items, numbersEach, sizeBytes);
        if (partitioned)
        {
            _announcedPartitions = scanner.Integer(sizeBytes);
            scanner.Skip(2L * Count("ghost entities", 2));
        }
        int[] counts =
        [
            Count("points", NumbersPerPoint),
            Count("curves", NumbersPerEntity),
            Count("surfaces", NumbersPerEntity),
            Count("volumes", NumbersPerEntity),
        ];
        for (int dimension = 0; dimension < counts.Length; dimension++)
        {
            OfDimension entities = _byDimension[dimension];
            for (int left = counts[dimension]; left > 0; left--)
            {
                scanner.Refill();
                int entity = scanner.Tag();
                bool isInterface = false;
                if (partitioned)
                {
                    long parentDimension = scanner.Integer();
                    isInterface = parentDimension != dimension;
                    scanner.Integer(); // The parent's tag.
                    for (int partitions = Count("partitions", 1); partitions > 0; partitions--)
                        entities.PartitionOf[entity] = scanner.Integer();
                }
                int boxCorners = dimension == 0 ? 1 : 2;
                scanner.Skip(3 * boxCorners, sizeof(double));
                int[] tags = Arrays.Of(Count("physical tags", 1), _ => Math.Abs(scanner.Tag()));
                if (dimension == 0)
                    continue;
                entities.LabelOf[entity] = mesh.Simplices(dimension).Tags.LabelOf(isInterface ? [] : tags);
                scanner.Skip(Count("bounding entities", 1));
            }
        }
    }

    public int LabelOf(int dimension, int entity) => _byDimension[dimension].LabelOf.GetValueOrDefault(entity);

    /// <summary>Notes that an entity has elements.</summary>
    public void NoteElements(int dimension, int entity)
    {
        _byDimension[dimension].Meshed.Add(entity);
        if (_byDimension[dimension].PartitionOf.TryGetValue(entity, out long partition))
            NotePartition(dimension, partition);
    }

    /// <summary>Notes that a partition has elements.</summary>
    public void NotePartition(int dimension, long partition) => _byDimension[dimension].Partitions.Add(partition);

    public void RefuseOnePartOfMany()
    {
        HashSet<long> partitions = _byDimension[mesh.Dimension].Partitions;
        if (partitions.Count == 1 && _announcedPartitions != 1)
        {
            throw new MeshException(
                $"{scanner.Source} holds only partition {partitions.Single()} of a mesh that was split into files. "
                    + "Save the whole mesh in one file, without -part_split; the program partitions it itself."
            );
        }
    }

    /// <summary>Tells the mesh which parts of its geometry have no elements.</summary>
    public void NoteEmptyParts()
    {
        mesh.GeometryDimension = Array.FindLastIndex(_byDimension, entities => entities.LabelOf.Count > 0);

        // A partitioned file's elements belong to entities of the partitions, and not to the geometry's.
        if (_announcedPartitions != 0)
            return;
        for (int dimension = 1; dimension <= 3; dimension++)
        {
            foreach (int entity in _byDimension[dimension].LabelOf.Keys)
            {
                if (!_byDimension[dimension].Meshed.Contains(entity))
                    mesh.EmptyParts.Add(new GeometryPart(dimension, entity));
            }
        }
    }

    private sealed class OfDimension
    {
        public Dictionary<int, int> LabelOf { get; } = [];

        public Dictionary<int, long> PartitionOf { get; } = [];

        /// <summary>The entities that have elements.</summary>
        public HashSet<int> Meshed { get; } = [];

        /// <summary>The partitions that the elements belong to.</summary>
        public HashSet<long> Partitions { get; } = [];
    }
}
