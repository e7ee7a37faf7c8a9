// Compares the bytes that the smoother moves in a second with what the machine's memory delivers, on all ranks at once.
// With "parts FILE", it reads and partitions that mesh instead.
using System.Diagnostics;
using Stekloff.Algebra;
using Stekloff.Bench;
using Stekloff.Distribution;
using Stekloff.Fem.Domains;
using Stekloff.Fem.Forms;
using Stekloff.Interop;
using Stekloff.Solvers;
using Stekloff.Spaces;

Environment.SetEnvironmentVariable("TERM", null);
using var runtime = new MpiRuntime([]);
if (args is ["parts", string path])
{
    MeshInParts.Run(runtime, path);
    return;
}

Comm comm = runtime.World;
DistributedMesh mesh = Partitioner.Distribute(
    runtime.PetscFor(complex: false),
    comm,
    BuiltInDomain.Named("square").Build(64).Mesh,
    5
);
var space = new Space(mesh, 1, new bool[8]);
using var smoother = new Smoother(space, Form.Stiffness.Plus(Form.Mass));
long rows = space.Nodes.Count;
long rowBytes = Floats8.Width * sizeof(float);
using var memory = new NativeBuffer(3 * rows * rowBytes);

double GigabytesPerSecond(double bytes, Action work)
{
    double least = double.PositiveInfinity;
    for (int repeat = 0; repeat < 10; repeat++)
    {
        comm.Barrier();
        long start = Stopwatch.GetTimestamp();
        work();
        least = Math.Min(least, comm.Max(Stopwatch.GetElapsedTime(start).TotalSeconds));
    }
    return comm.Sum(bytes) / least / 1e9;
}

unsafe
{
    float* rightSides = (float*)memory.Pointer;
    float* x = rightSides + rows * Floats8.Width;
    float* spare = x + rows * Floats8.Width;
    new Span<float>(rightSides, (int)(3 * rows * Floats8.Width)).Fill(1);

    // Both counts include the line that a store first reads.
    double triad = GigabytesPerSecond(4 * rows * rowBytes, () =>
    {
        for (long at = 0; at < rows * Floats8.Width; at += Floats8.Width)
            Floats8.Load(rightSides + at).Add(0.5f, Floats8.Load(x + at)).Store(spare + at);
    });
    double stepBytes = 8.0 * smoother.Matrix.Sparsity.Entries + rows * (8 + 4 * rowBytes);
    double smoothing = GigabytesPerSecond(smoother.Degree * stepBytes, () =>
        smoother.Smooth<Floats8>(rightSides, ref x, ref spare, fromZero: false)
    );
    if (comm.IsRoot)
        Console.WriteLine(
            $"smoother, {space.Unknowns:N0} unknowns, {comm.Size} ranks: "
                + $"{smoothing:F1} GB/s, {smoothing / triad:P0} of the triad's {triad:F1} GB/s"
        );
}
