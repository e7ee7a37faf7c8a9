using System.Runtime.InteropServices;
using Stekloff.Algebra;
using Stekloff.Fem.Forms;
using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.Problems.Stokes;

/// <summary>
/// Solves (A − μB) x = B x₀ for coarse Stokes eigenpairs (μ, x₀) without a fine factorisation: by MINRES, with
/// multigrid for the velocity's Laplacian and the pressure's mass. The shift is left off the span of the coarse
/// functions, which removes the near-singularity and changes the solutions' span by less than the scheme's own error.
/// Collective throughout.
/// </summary>
internal sealed unsafe class ShiftedFlows : IShellSystem, IDisposable
{
    /// <summary>
    /// Several times what a solve takes from a fair coarse mesh. Past this, factorising is the surer way.
    /// </summary>
    private const int MostIterations = 300;

    /// <summary>
    /// The squared residual to stop at, over the eigenvalue. It leaves the quotients with about nine digits.
    /// </summary>
    private const double MostResidual = 2e-10;

    /// <summary>
    /// The most for the residual's reduction times the coarse error to the power 2.5. A quotient changes by about that
    /// much, since one shifted solve does not end at a fine eigenfunction, where it would be stationary.
    /// </summary>
    private const double MostCrossTerm = 1.5e-10;

    /// <summary>The reduction of the residual that one pass allows.</summary>
    private const double BestInSinglePrecision = 1e-5;

    /// <summary>See <see cref="MostCrossTerm"/>.</summary>
    private const double CrossTermPower = 2.5;

    private readonly Job _job;
    private readonly Space _velocity;
    private readonly Space _pressure;
    private readonly StokesOperator _operator;
    private readonly BlockCycle _velocityCycle;
    private readonly BlockCycle _pressureCycle;
    private readonly CompactMatrix _mass;
    private readonly Block _work;

    /// <summary>B times the coarse functions, which are orthonormal in it.</summary>
    private readonly List<Block> _lifts = [];
    private Dense _shifts = new(0, 0);

    private ShiftedFlows(
        Job job,
        StokesOperator stokes,
        List<Flow> coarse,
        BlockCycle velocityCycle,
        BlockCycle pressureCycle
    )
    {
        _job = job;
        _velocity = coarse[0].Velocity.Space;
        _pressure = coarse[0].Pressure.Space;
        _operator = stokes;
        _velocityCycle = velocityCycle;
        _pressureCycle = pressureCycle;
        _mass = new CompactMatrix(_velocity, velocityCycle.Matrix.Sparsity, Form.Mass);
        _work = coarse[0].Velocity.Blank();
    }

    /// <summary>The most that any solve has taken.</summary>
    public int Iterations { get; private set; }

    /// <summary>
    /// The largest energy of a coarse function's residual, over its eigenvalue. Unlike the eigenvalue's own error,
    /// which in a mixed method has parts of both signs, this cannot be small by chance.
    /// </summary>
    public double CoarseError { get; private set; }

    private long VelocityLength => (long)_work.Rows * _work.Columns;

    private long Length => VelocityLength + (long)_pressure.Nodes.Count * Flow.Width;

    /// <summary>Builds the multigrid cycles, for the prolonged coarse flows.</summary>
    public static ShiftedFlows Build(Job job, Level velocity, Level pressure, StokesOperator stokes, List<Flow> coarse)
    {
        var solver = new ShiftedFlows(
            job,
            stokes,
            coarse,
            BlockCycle.Build(job, velocity, Form.Stiffness),
            BlockCycle.Build(job, pressure, Form.Mass)
        );
        coarse.ForEach(flow => solver._lifts.Add(Form.Mass.Apply(flow.Velocity)));
        return solver;
    }

    /// <summary>Turns one of the coarse flows into its solutions. False if that was given up, or did not converge.
    /// </summary>
    /// <param name="tolerance">The least reduction of the error's energy norm.</param>
    /// <param name="mostCoarseError">The <see cref="CoarseError"/> above which to give up at once.</param>
    public bool Improve(Flow flow, int number, Func<int, Complex> shift, double tolerance, double mostCoarseError)
    {
        using NativeBuffer right = new(Length * sizeof(double));
        using NativeBuffer solution = new(Length * sizeof(double));
        _shifts = Dense.Diagonal(Flow.Width, shift);
        (double[] norms, double error) = LoadResidual(flow, number, isCoarse: true, right, solution);
        CoarseError = Math.Max(CoarseError, error);
        if (error > mostCoarseError)
            return false;

        tolerance = Math.Min(
            tolerance,
            Math.Min(Math.Sqrt(MostResidual / error), MostCrossTerm / Math.Pow(error, CrossTermPower))
        );
        KrylovOutcome first = Correct(flow, norms, tolerance, right, solution);
        Iterations = Math.Max(Iterations, first.Iterations);
        if (!first.Converged || tolerance > BestInSinglePrecision / 2)
            return first.Converged;

        // A residual in full precision lets a second pass go further. MINRES never raises it, so that need not
        // converge.
        (norms, double left) = LoadResidual(flow, number, isCoarse: false, right, solution);
        KrylovOutcome second = Correct(
            flow,
            norms,
            Math.Min(0.5, tolerance * Math.Sqrt(error / left)),
            right,
            solution
        );
        Iterations = Math.Max(Iterations, first.Iterations + second.Iterations);
        return true;
    }

    public void Multiply(double* input, double* output)
    {
        Flow flow = View(input);
        Flow rightSides = View(output);
        flow.ForEachPart(part => part.CopyToGhosts());
        rightSides.Pressure.Panels[0].ClearFrom(0);
        _velocityCycle.Matrix.Multiply(flow.Velocity, rightSides.Velocity);
        _mass.Multiply(flow.Velocity, _work);
        rightSides.Velocity.Add(_work, Flow.OnEachAxis(_work, -1 * _shifts));
        _operator.AddCoupling(flow, rightSides);
        rightSides.ForEachPart(part => part.SumOverRanks());
        UnshiftCoarseSpan(flow, rightSides);
        flow.ForEachPart(part => part.ClearGhosts());
        rightSides.ForEachPart(part => part.ClearGhosts());
    }

    public void Precondition(double* input, double* output)
    {
        Flow rightSides = View(input);
        Flow result = View(output);
        _velocityCycle.Apply(rightSides.Velocity, result.Velocity);
        _pressureCycle.Apply(rightSides.Pressure, result.Pressure);
    }

    public void Dispose()
    {
        _lifts.ForEach(lift => lift.Dispose());
        _work.Dispose();
        _mass.Dispose();
        _velocityCycle.Dispose();
        _pressureCycle.Dispose();
    }

    /// <summary>
    /// Leaves each function's residual in <paramref name="right"/>, over its norm: that gives all the same accuracy,
    /// and keeps them in the range of single precision. Gives the norms, and the largest energy over the eigenvalue.
    /// </summary>
    private (double[] Norms, double Energy) LoadResidual(
        Flow flow,
        int number,
        bool isCoarse,
        NativeBuffer right,
        NativeBuffer scratch
    )
    {
        Flow rightSides = View((double*)right.Pointer);
        Flow smoothed = View((double*)scratch.Pointer);
        double[] norms;
        using (Flow excess = _operator.Apply(flow))
        {
            Dense unshift = Flow.OnEachAxis(_work, -1 * _shifts);
            excess.Velocity.Add(_lifts[number], unshift);
            if (!isCoarse)
            {
                using Block masses = Form.Mass.Apply(flow.Velocity);
                excess.Velocity.Add(masses, unshift);
                UnshiftCoarseSpan(flow, excess);
                NativeMemory.Clear((void*)right.Pointer, (nuint)(Length * sizeof(double)));
            }
            Dense squares = Flow.Dot(excess.Velocity, excess.Velocity);
            norms = Arrays.Of(Flow.Width, j => Math.Sqrt(squares[j, j].Real));
            rightSides.Add(excess, j => norms[j] == 0 ? 0 : -1 / norms[j]);
        }

        rightSides.ForEachPart(part => part.ClearGhosts());
        Precondition((double*)right.Pointer, (double*)scratch.Pointer);
        Dense energies = Flow.Dot(rightSides.Velocity, smoothed.Velocity) + rightSides.Pressure.Dot(smoothed.Pressure);
        double Energy(int j) => norms[j] == 0 ? 0 : norms[j] * norms[j] * (energies[j, j] / _shifts[j, j]).Magnitude;
        return (norms, Indices.UpTo(Flow.Width).Max(Energy));
    }

    private KrylovOutcome Correct(
        Flow flow,
        double[] norms,
        double tolerance,
        NativeBuffer right,
        NativeBuffer solution
    )
    {
        KrylovOutcome outcome = Krylov.SolveReal(
            _job.Petsc,
            _velocity.Comm,
            this,
            KrylovMethod.Minres,
            Math.Max(BestInSinglePrecision, tolerance),
            MostIterations,
            Length,
            (double*)right.Pointer,
            (double*)solution.Pointer
        );
        Flow correction = View((double*)solution.Pointer);
        correction.ForEachPart(part => part.CopyToGhosts());
        flow.Add(correction, j => norms[j]);
        return outcome;
    }

    private void UnshiftCoarseSpan(Flow flow, Flow rightSides)
    {
        foreach (Block lift in _lifts)
            rightSides.Velocity.Add(lift, Flow.OnEachAxis(lift, Flow.Dot(lift, flow.Velocity) * _shifts));
    }

    /// <summary>One of PETSc's vectors. Its ghost and fixed rows are zero whenever PETSc has control.</summary>
    private Flow View(double* vector) =>
        new(Block.Over(_velocity, vector, _work.Columns), Block.Over(_pressure, vector + VelocityLength, Flow.Width));
}
