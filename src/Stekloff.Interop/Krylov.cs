using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace Stekloff.Interop;

/// <summary>An operator and its preconditioner, as PETSc's shell matrix and shell preconditioner call them.</summary>
internal unsafe interface IShellSystem
{
    void Multiply(double* input, double* output);

    void Precondition(double* input, double* output);
}

/// <summary>In the shim's order.</summary>
internal enum KrylovMethod
{
    ConjugateGradients,
    Gmres,
    Minres,
}

internal readonly record struct KrylovOutcome(bool Converged, int Iterations);

/// <summary>PETSc's Krylov methods on a shell system.</summary>
internal static unsafe class Krylov
{
    /// <summary>
    /// Solves from a zero start, destroying the right-hand side. The vectors hold <paramref name="doubles"/> values on
    /// this rank. Collective.
    /// </summary>
    public static KrylovOutcome Solve(
        Petsc petsc,
        Comm comm,
        IShellSystem system,
        KrylovMethod method,
        double tolerance,
        int mostIterations,
        long doubles,
        double* right,
        double* solution
    )
    {
        var call = new Call(system);
        GCHandle context = GCHandle.Alloc(call);
        int iterations;
        int converged;
        var solve = (delegate* unmanaged<
            int,
            long,
            int,
            double,
            int,
            delegate* unmanaged<nint, int, double*, double*, int>,
            nint,
            double*,
            double*,
            int*,
            int*,
            int>)
            petsc.Function("stk_krylov_solve");
        int code = solve(
            comm.FortranHandle,
            doubles / petsc.DoublesPerScalar,
            (int)method,
            tolerance,
            mostIterations,
            &Apply,
            GCHandle.ToIntPtr(context),
            right,
            solution,
            &iterations,
            &converged
        );
        context.Free();
        call.Failure?.Throw();
        petsc.Check(code);
        return new KrylovOutcome(converged != 0, iterations);
    }

    /// <summary>
    /// As <see cref="Solve"/>, for a real system that a complex build must not take for pairs of parts.
    /// </summary>
    public static KrylovOutcome SolveReal(
        Petsc petsc,
        Comm comm,
        IShellSystem system,
        KrylovMethod method,
        double tolerance,
        int mostIterations,
        long length,
        double* right,
        double* solution
    )
    {
        if (!petsc.IsComplex)
            return Solve(petsc, comm, system, method, tolerance, mostIterations, length, right, solution);
        using var wideRight = new NativeBuffer(2 * length * sizeof(double));
        using var wideSolution = new NativeBuffer(2 * length * sizeof(double));
        double* wideIn = (double*)wideRight.Pointer;
        double* wideOut = (double*)wideSolution.Pointer;
        var widened = new WidenedSystem(system, length, right, solution);
        widened.Widen(right, wideIn);
        KrylovOutcome outcome = Solve(
            petsc,
            comm,
            widened,
            method,
            tolerance,
            mostIterations,
            2 * length,
            wideIn,
            wideOut
        );
        widened.Narrow(wideOut, solution);
        return outcome;
    }

    [UnmanagedCallersOnly]
    private static int Apply(nint context, int preconditioner, double* input, double* output)
    {
        var call = (Call)GCHandle.FromIntPtr(context).Target!;
        try
        {
            if (preconditioner != 0)
                call.System.Precondition(input, output);
            else
                call.System.Multiply(input, output);
            return 0;
        }
        catch (Exception error)
        {
            // An exception cannot unwind through PETSc's frames.
            call.Failure = ExceptionDispatchInfo.Capture(error);
            return 1;
        }
    }

    private sealed record Call(IShellSystem System)
    {
        public ExceptionDispatchInfo? Failure { get; set; }
    }
}
