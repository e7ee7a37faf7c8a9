using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.Problems.Stokes;

/// <summary>
/// The shifted solves of Taylor–Hood Stokes, by multigrid on the velocity's and the pressure's own levels.
/// </summary>
internal sealed class FlowIteration : IShiftedIteration
{
    /// <summary>Smaller systems are factorised sooner.</summary>
    private const double LeastUnknownsInPlane = 30_000;
    private const double LeastUnknownsInSolid = 10_000;

    /// <summary>The smoother cannot bridge levels whose cells differ by more.</summary>
    private const int MostParts = 7;

    /// <summary>
    /// Of the fine mesh's own error in the energy. It leaves a few per cent of that in an eigenvalue.
    /// </summary>
    private const double ShareOfFineError = 0.1;

    /// <summary>MINRES's vectors and the V-cycles' work arrays.</summary>
    private const int KrylovVectors = 16;

    /// <summary>For each entry that the whole system would have. Only one scalar's matrices are stored.</summary>
    private const int BytesPerEntry = 3;

    public bool Pays(int dimension, double unknowns, int ratio) =>
        unknowns > (dimension == 2 ? LeastUnknownsInPlane : LeastUnknownsInSolid)
        && Hierarchy.PartsOf(ratio)[0] <= MostParts;

    public double Bytes(MemoryModel model, double cells, int order) =>
        model.VectorBytes(cells, order, KrylovVectors) + BytesPerEntry * model.Entries(cells, order);

    public IteratedPairs? Solve(Job job, Eigenpairs coarse, int ratio, double mostCoarseError)
    {
        using Phase phase = job.Begin("refine");
        Space mixed = coarse.Functions.Space;
        int order = mixed.Element.Order;
        (Level velocity, Level pressure) = CoarseLevels(mixed);
        int panels = (coarse.Count - 1) / Flow.Width + 1;
        Flow[] starts = Arrays.Of(panels, k =>
            Flow.Of(coarse.Functions, k * Flow.Width, velocity.Space, pressure.Space)
        );
        foreach (int parts in Hierarchy.PartsOf(ratio))
        {
            velocity = velocity.Refine(parts);
            pressure = velocity.Beside(pressure);
        }
        var storage = new Resources();
        List<Flow> flows =
        [
            .. starts.Select(start =>
                storage.Own(new Flow(velocity.Prolong(start.Velocity), pressure.Prolong(start.Pressure)))
            ),
        ];
        Array.ForEach(starts, start => start.Dispose());

        using Phase assembling = job.Begin("assemble", velocity.Space.Unknowns);
        var stokes = new StokesOperator(velocity.Space, pressure.Space);
        double tolerance = ShareOfFineError * Math.Pow(ratio, -order);
        int iterations;
        double coarseError;
        using (var solver = ShiftedFlows.Build(job, velocity, pressure, stokes, flows))
        using (job.Begin("multigrid"))
        {
            bool Improve(int k) =>
                solver.Improve(
                    flows[k],
                    k,
                    j => coarse.Values.ElementAtOrDefault(k * Flow.Width + j),
                    tolerance,
                    mostCoarseError
                );
            if (!Indices.All(flows.Count, Improve))
            {
                storage.Dispose();
                return null;
            }
            iterations = solver.Iterations;
            coarseError = solver.CoarseError;
        }

        using Phase projecting = job.Begin("project");
        (Complex[] values, Dense combinations) = RitzPairs(stokes, flows, coarse.Count);
        Space fine = mixed.On(velocity.Space.Mesh, order);
        Block Functions()
        {
            using var solutions = new Block(fine, values.Length, isComplex: false);
            for (int k = 0; k < flows.Count; k++)
                flows[k].CopyTo(solutions, k * Flow.Width);
            return solutions.Times(combinations);
        }
        return new IteratedPairs(fine, values, combinations, Functions, iterations, coarseError, storage);
    }

    /// <summary>The velocity vanishes on the whole boundary, and the pressure nowhere.</summary>
    private static (Level Velocity, Level Pressure) CoarseLevels(Space mixed)
    {
        int labels = mixed.Mesh.Local.Boundary.Select(facet => facet.Label + 1).DefaultIfEmpty().Max();
        var velocity = new Space(mixed.Mesh, mixed.Element.Order, Arrays.Of(labels, _ => true));
        var pressure = new Space(mixed.Mesh, mixed.Element.Order - 1, new bool[labels]);
        return (new Level(velocity), new Level(pressure));
    }

    /// <summary>Of the flows' first functions, each in the place of the one that it has most of.</summary>
    private static (Complex[] Values, Dense Combinations) RitzPairs(StokesOperator stokes, List<Flow> flows, int count)
    {
        var a = new Dense(flows.Count * Flow.Width, flows.Count * Flow.Width);
        var b = new Dense(a.Rows, a.Columns);
        for (int row = 0; row < flows.Count; row++)
        {
            using Flow actions = stokes.Apply(flows[row]);
            using Block masses = Form.Mass.Apply(flows[row].Velocity);
            foreach ((int column, Flow flow) in flows.Index())
            {
                a.Paste(
                    Flow.Dot(actions.Velocity, flow.Velocity) + actions.Pressure.Dot(flow.Pressure),
                    row * Flow.Width,
                    column * Flow.Width
                );
                b.Paste(Flow.Dot(masses, flow.Velocity), row * Flow.Width, column * Flow.Width);
            }
        }
        (Complex[] values, Dense vectors) = RayleighRitz.Solve(
            a.Minor(Indices.UpTo(count)),
            b.Minor(Indices.UpTo(count))
        );
        int[] successors = Tracker.Successors(count, (i, j) => vectors[i, j].Magnitude / vectors.ColumnNorm(j));
        return (values.At(successors), vectors.PickColumns(successors));
    }
}
