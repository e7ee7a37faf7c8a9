using Stekloff.Cases;
using Stekloff.Distribution;
using Stekloff.Interop;
using Stekloff.Runtime;

namespace Stekloff.Bench;

/// <summary>The steps of a solve up to its distributed coarse mesh, for a mesh whose solve need not fit.</summary>
internal static class MeshInParts
{
    public static void Run(MpiRuntime runtime, string path)
    {
        Adapter.AdviseManagedHeap();
        var definition = new CaseDefinition { Mesh = new MeshSettings { File = path, Scale = 1 } };
        DistributedInput input = MeshSource.Read(runtime.World, definition, new Notes());
        DistributedMesh mesh = Partitioner.Distribute(runtime.PetscFor(complex: false), runtime.World, input, 0);
        if (input.Comm.Size != runtime.World.Size || mesh.CountCells() != input.CellCount)
            throw new InvalidOperationException("The mesh was not read in parts, or lost cells.");
    }
}
