using Stekloff.Algebra;
using Stekloff.Distribution;

namespace Stekloff.Flows;

/// <summary>
/// Solves (A − μB) x = B x₀ for coarse Stokes eigenpairs (μ, x₀) without a fine factorisation: by MINRES, with multigrid
/// for the velocity's Laplacian and the pressure's mass. The shift is left off the span of the coarse functions, which
/// removes the near-singularity and changes the solutions' span by less than the scheme's own error. Collective throughout.
/// </summary>
internal sealed unsafe class ShiftedFlows : IShellSystem, IDisposable
{
    private const int MostIterations = 300;

    /// <summary>The squared residual to stop at, over the eigenvalue. It leaves the quotients with about nine digits.</summary>
    private const double MostResidual = 2e-10;

    private const double BestInSinglePrecision = 1e-5;

    private readonly Job _job;
    private readonly Space _velocity;
    private readonly Space _pressure;
    private readonly StokesOperator _operator;
    private readonly BlockCycle _velocityCycle;
    private readonly BlockCycle _pressureCycle;
    private readonly CompactMatrix _mass;
    private readonly Block _work;

    /// <summary>B times the coarse functions, which are orthonormal in it.</summary>
    private readonly List<Block> _lifts;
    private Dense _shifts = new(0, 0);

    public ShiftedFlows(Job job, Level velocity, Level pressure, StokesOperator stokes, List<Flow> coarse)
    {
        (_job, _velocity, _pressure, _operator) = (job, velocity.Space, pressure.Space, stokes);
        (_velocityCycle, _pressureCycle) = (new(job, velocity, StokesOperator.Stiffness), new(job, pressure, StokesOperator.Mass));
        _mass = new CompactMatrix(_velocity, _velocityCycle.Matrix.Sparsity, StokesOperator.Mass);
        _work = coarse[0].Velocity.Blank();
        _lifts = coarse.ConvertAll(flow => StokesOperator.Mass.Apply(flow.Velocity));
    }

    /// <summary>The most that any solve has taken.</summary>
    public int Iterations { get; private set; }

    private long VelocityLength => (long)_work.Rows * _work.Columns;

    /// <summary>Turns one of the coarse flows into its solutions. False if the iteration did not converge.</summary>
    /// <param name="tolerance">The least reduction of the error's energy norm.</param>
    public bool Improve(Flow flow, int number, Func<int, Complex> shift, double tolerance)
    {
        long length = VelocityLength + (long)_pressure.Nodes.Count * Flow.Width;
        using NativeBuffer right = new(length * sizeof(double)),
            solution = new(length * sizeof(double));
        _shifts = Dense.Diagonal(Flow.Width, shift);
        Flow loads = View((double*)right.Pointer),
            correction = View((double*)solution.Pointer);
        Dense squares;
        using (Flow excess = _operator.Apply(flow))
        {
            // Equal norms give every function the same accuracy, and keep them in the range of single precision.
            excess.Velocity.Add(_lifts[number], Flow.OnEachAxis(_work, -1 * _shifts));
            squares = Flow.Dot(excess.Velocity, excess.Velocity);
            loads.Add(excess, j => squares[j, j] == 0 ? 0 : -1 / Math.Sqrt(squares[j, j].Real));
        }

        loads.ForEachPart(part => part.ClearGhosts());
        Precondition((double*)right.Pointer, (double*)solution.Pointer);
        Dense energies = Flow.Dot(loads.Velocity, correction.Velocity) + loads.Pressure.Dot(correction.Pressure);
        double worst = Spans.Sequence(Flow.Width).Max(j => squares[j, j] == 0 ? 0 : (squares[j, j] * energies[j, j] / shift(j)).Magnitude);
        tolerance = Math.Max(BestInSinglePrecision, Math.Min(tolerance, Math.Sqrt(MostResidual / worst)));
        KrylovOutcome outcome = Krylov.Solve(
            _job.Petsc,
            _velocity.Comm,
            this,
            KrylovMethod.Minres,
            tolerance,
            MostIterations,
            length,
            (double*)right.Pointer,
            (double*)solution.Pointer
        );
        Iterations = Math.Max(Iterations, outcome.Iterations);
        correction.ForEachPart(part => part.CopyToGhosts());
        flow.Add(correction, j => Math.Sqrt(squares[j, j].Real));
        return outcome.Converged;
    }

    public void Multiply(double* input, double* output)
    {
        (Flow flow, Flow loads) = (View(input), View(output));
        flow.ForEachPart(part => part.CopyToGhosts());
        loads.Pressure.Panels[0].ClearFrom(0);
        _velocityCycle.Matrix.Multiply(flow.Velocity, loads.Velocity);
        _mass.Multiply(flow.Velocity, _work);
        loads.Velocity.Add(_work, Flow.OnEachAxis(_work, -1 * _shifts));
        _operator.AddCoupling(flow, loads);
        loads.ForEachPart(part => part.SumOverRanks());
        foreach (Block lift in _lifts)
            loads.Velocity.Add(lift, Flow.OnEachAxis(lift, Flow.Dot(lift, flow.Velocity) * _shifts));
        flow.ForEachPart(part => part.ClearGhosts());
        loads.ForEachPart(part => part.ClearGhosts());
    }

    public void Precondition(double* input, double* output)
    {
        (Flow loads, Flow result) = (View(input), View(output));
        _velocityCycle.Apply(loads.Velocity, result.Velocity);
        _pressureCycle.Apply(loads.Pressure, result.Pressure);
    }

    public void Dispose()
    {
        _lifts.ForEach(lift => lift.Dispose());
        _work.Dispose();
        _mass.Dispose();
        _velocityCycle.Dispose();
        _pressureCycle.Dispose();
    }

    /// <summary>One of PETSc's vectors. Its ghost and fixed rows are zero whenever PETSc has control.</summary>
    private Flow View(double* vector) =>
        new(Block.Over(_velocity, vector, _work.Columns), Block.Over(_pressure, vector + VelocityLength, Flow.Width));
}
