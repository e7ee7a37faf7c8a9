#define _GNU_SOURCE
#include "shim.h"
#include <sys/mman.h>
#include <unistd.h>

/* Applies the operator (which = 0) or the preconditioner (which = 1), and returns 0 when it worked. */
typedef int32_t (*Callback)(void *context, int32_t which, const PetscScalar *in, PetscScalar *out);

static const double CYCLE_GAIN = 0.125;

typedef struct {
    Callback callback;
    void *context;
    /* The right-hand side, while it is still to be given back to the system. */
    char *spent, *spent_end;
    Vec last_correction;
} Shell;

static PetscErrorCode call(const Shell *shell, int32_t which, Vec in, Vec out) {
    const PetscScalar *x;
    PetscScalar *y;
    PetscCall(VecGetArrayRead(in, &x));
    PetscCall(VecGetArrayWrite(out, &y));
    int32_t failed = shell->callback(shell->context, which, x, y);
    PetscCall(VecRestoreArrayWrite(out, &y));
    PetscCall(VecRestoreArrayRead(in, &x));
    PetscCheck(!failed, PETSC_COMM_SELF, PETSC_ERR_USER, "A shell operator failed");
    return 0;
}

static PetscErrorCode multiply(Mat matrix, Vec in, Vec out) {
    Shell *shell;
    PetscCall(MatShellGetContext(matrix, &shell));
    return call(shell, 0, in, out);
}

static PetscErrorCode precondition(PC pc, Vec in, Vec out) {
    Shell *shell;
    PetscCall(PCShellGetContext(pc, &shell));
    if (shell->spent < shell->spent_end)
        madvise(shell->spent, (size_t)(shell->spent_end - shell->spent), MADV_DONTNEED);
    shell->spent_end = shell->spent;
    shell->last_correction = out;
    return call(shell, 1, in, out);
}

/* Solves from a zero start, by conjugate gradients, GMRES or MINRES as `method` is 0, 1 or 2. Destroys `right`. */
STK_EXPORT int stk_krylov_solve(int32_t comm_handle, int64_t length, int32_t method, double tolerance,
                                int32_t most_iterations, Callback callback, void *context, PetscScalar *right,
                                PetscScalar *solution, int32_t *iterations, int32_t *converged) {
    MPI_Comm comm = MPI_Comm_f2c(comm_handle);
    Shell shell = {callback, context, NULL, NULL, NULL};
    Mat matrix;
    Vec b, x;
    KSP ksp;
    PC pc;
    PetscInt n, count;
    KSPConvergedReason reason;

    PetscCall(PetscIntCast(length, &n));
    PetscCall(VecCreateMPIWithArray(comm, 1, n, PETSC_DETERMINE, right, &b));
    PetscCall(VecCreateMPIWithArray(comm, 1, n, PETSC_DETERMINE, solution, &x));
    PetscCall(MatCreateShell(comm, n, n, PETSC_DETERMINE, PETSC_DETERMINE, &shell, &matrix));
    PetscCall(MatShellSetManageScalingShifts(matrix));
    PetscCall(MatShellSetOperation(matrix, MATOP_MULT, (void (*)(void))multiply));

    PetscCall(KSPCreate(comm, &ksp));
    PetscCall(KSPSetOperators(ksp, matrix, matrix));
    PetscCall(KSPSetType(ksp, method == 0 ? KSPCG : method == 1 ? KSPGMRES : KSPMINRES));
    PetscCall(KSPSetTolerances(ksp, tolerance, 0, PETSC_DEFAULT, most_iterations));
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PCSetType(pc, PCSHELL));
    PetscCall(PCShellSetName(pc, "geometric multigrid"));
    PetscCall(PCShellSetContext(pc, &shell));
    PetscCall(PCShellSetApply(pc, precondition));
    PetscCall(KSPSetFromOptions(ksp));

    PetscBool is_cg, has_norm, has_tolerance, monitored;
    PetscCall(PetscObjectTypeCompare((PetscObject)ksp, KSPCG, &is_cg));
    PetscCall(PetscOptionsHasName(NULL, NULL, "-ksp_norm_type", &has_norm));
    PetscCall(PetscOptionsHasName(NULL, NULL, "-ksp_monitor_true_residual", &monitored));
    PetscCall(PetscOptionsHasName(NULL, NULL, "-ksp_rtol", &has_tolerance));
    /* The natural norm measures the error's energy, which is what an eigenvalue feels. It costs a last cycle whose
     * correction CG would discard; adding that gains a further factor, so CG can stop that much sooner. */
    PetscBool adds_last_cycle = is_cg && !has_norm;
    if (adds_last_cycle)
        PetscCall(KSPSetNormType(ksp, KSP_NORM_NATURAL));
    if (adds_last_cycle && !has_tolerance)
        PetscCall(KSPSetTolerances(ksp, tolerance / CYCLE_GAIN, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
    /* Conjugate gradients never read the right-hand side after copying it, and it is a fifth of their memory. */
    if (is_cg && !monitored) {
        uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
        shell.spent = (char *)(((uintptr_t)right + page - 1) / page * page);
        shell.spent_end = (char *)((uintptr_t)(right + n) / page * page);
    }

    PetscCall(KSPSolve(ksp, b, x));
    if (adds_last_cycle && shell.last_correction)
        PetscCall(VecAXPY(x, 1, shell.last_correction));
    PetscCall(KSPGetIterationNumber(ksp, &count));
    PetscCall(KSPGetConvergedReason(ksp, &reason));
    *iterations = (int32_t)count;
    /* Stopping after a fixed number of steps, as -ksp_type preonly does, proves nothing. */
    *converged = reason > 0 && reason != KSP_CONVERGED_ITS;

    PetscCall(KSPDestroy(&ksp));
    PetscCall(MatDestroy(&matrix));
    PetscCall(VecDestroy(&b));
    return VecDestroy(&x);
}
