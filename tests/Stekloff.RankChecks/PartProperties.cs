using Stekloff.Distribution;
using Stekloff.Fem;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;
using Stekloff.Interop;
using Stekloff.Reading;
using static Stekloff.RankChecks.DistributionProperties;

namespace Stekloff.RankChecks;

/// <summary>A file that is read in parts must give the whole mesh's own cells, bit for bit.</summary>
internal static class PartProperties
{
    /// <summary>Any factor that rounds.</summary>
    private const double Scale = 0.3;

    /// <summary>"same", or what made the reader give up.</summary>
    public static string Check(StekloffSession session, string path)
    {
        Comm comm = session.Runtime.World;
        DistributedInput parts;
        try
        {
            parts = PartReader.Read(comm, path, Scale);
        }
        catch (InputException obstacle)
        {
            return obstacle.Message;
        }
        var whole = DistributedInput.Whole(comm, MeshReader.Read(File.ReadAllBytes(path), path, Scale));

        int count = parts.Local.CellCount;
        Mesh run = MeshParts.Extract(whole.Local, [.. Enumerable.Range(parts.Share.FirstCell, count)]);
        Require(Packed(run).SequenceEqual(Packed(parts.Local)), $"{path}: a part is a run of the whole");
        Require(Math.Abs(count - (double)whole.CellCount / comm.Size) < 1, $"{path}: the runs are equal");
        Require(Facts(parts).SequenceEqual(Facts(whole)), $"{path}: the parts tell what the whole does");
        Require(Math.Abs(parts.Measures().Volume / whole.Measures().Volume - 1) < 1e-10, $"{path}: the volumes agree");

        Petsc petsc = session.Runtime.PetscFor(complex: false);
        Require(
            Partitioner.Distribute(petsc, comm, parts, 0).CountCells() == whole.CellCount,
            $"{path}: each cell has one owner"
        );
        return "same";
    }

    private static byte[] Packed(Mesh mesh) => Parcel.Pack(mesh, Indices.UpTo(mesh.CellCount));

    private static string[] Facts(DistributedInput input)
    {
        int[] materials = Indices.UpTo(input.Regions.LabelCount);
        int[] conditions = Arrays.Of(input.Boundaries.LabelCount, label => label % 3);
        return
        [
            $"{input.Digest} {input.CellCount} {input.VertexCount} {input.BoundaryCount} {input.Regions.WhyNone}",
            string.Join(' ', [.. input.Box.Low, .. input.Box.High]),
            string.Join(' ', [.. input.RegionLabels, .. input.RegionTags]),
            string.Join(' ', [.. input.BoundaryLabels, .. input.BoundaryTags]),
            .. input.Warnings,
            .. input.FindSingularEdges(materials, conditions).Select(edge => $"{edge} {string.Join(' ', edge.Ends)}"),
        ];
    }
}
