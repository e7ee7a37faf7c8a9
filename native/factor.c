#include "shim.h"

/* Makes ksp a MUMPS LDL^T solver with workspace_percent more room than its analysis asks for.
 * `planar` says that the matrix comes from a 2D mesh. */
static PetscErrorCode use_mumps(KSP ksp, int32_t planar, int32_t workspace_percent) {
    PC pc;
    Mat factor;
    PetscBool is_cholesky, is_mumps;
    MatSolverType package;

    PetscCall(KSPSetType(ksp, KSPPREONLY));
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PCSetType(pc, PCCHOLESKY));
    PetscCall(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
    PetscCall(KSPSetFromOptions(ksp));
    PetscCall(KSPSetErrorIfNotConverged(ksp, PETSC_FALSE));

    PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCCHOLESKY, &is_cholesky));
    PetscCall(PCFactorGetMatSolverType(pc, &package));
    PetscCall(PetscStrcmp(package, MATSOLVERMUMPS, &is_mumps));
    if (!is_cholesky || !is_mumps)
        return 0;
    PetscCall(PCFactorSetUpMatSolverType(pc));
    PetscCall(PCFactorGetMatrix(pc, &factor));
    PetscCall(MatMumpsSetIcntl(factor, 14, workspace_percent));
    /* In 2D, nested dissection takes longer to find than it saves over approximate minimum fill. */
    if (planar)
        PetscCall(MatMumpsSetIcntl(factor, 7, 2));
    /* ScaLAPACK at the root would hide that node's negative pivots from the inertia. */
    return PetscDefined(USE_COMPLEX) ? 0 : MatMumpsSetIcntl(factor, 13, 1);
}

/* Factors now, with status 0 when it worked, 1 when the matrix is singular and 2 when workspace ran out. A matrix that
 * has the pattern of the last one keeps its analysis. */
STK_EXPORT int stk_factor_update(KSP ksp, Mat matrix, int32_t *status) {
    PC pc;
    PCFailedReason reason;
    PetscCall(KSPSetOperators(ksp, matrix, matrix));
    PetscCall(KSPSetUp(ksp));
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PCGetFailedReasonRank(pc, &reason));
    int32_t local = reason == PC_NOERROR ? 0 : reason == PC_FACTOR_OUTMEMORY ? 2 : 1;
    PetscCallMPI(MPI_Allreduce(&local, status, 1, MPI_INT32_T, MPI_MAX, PetscObjectComm((PetscObject)ksp)));
    return 0;
}

STK_EXPORT int stk_factor_create(Mat matrix, const char *prefix, int32_t planar, int32_t workspace_percent, KSP *ksp,
                                 int32_t *status) {
    PetscCall(KSPCreate(PetscObjectComm((PetscObject)matrix), ksp));
    PetscCall(KSPSetOptionsPrefix(*ksp, prefix));
    PetscCall(KSPSetOperators(*ksp, matrix, matrix));
    PetscCall(use_mumps(*ksp, planar, workspace_percent));
    return stk_factor_update(*ksp, matrix, status);
}

STK_EXPORT int stk_factor_solve(KSP ksp, int32_t rows, int32_t columns, PetscScalar *right, PetscScalar *solution) {
    MPI_Comm comm = PetscObjectComm((PetscObject)ksp);
    Mat b, x;
    PetscCall(MatCreateDense(comm, rows, PETSC_DECIDE, PETSC_DETERMINE, columns, right, &b));
    PetscCall(MatCreateDense(comm, rows, PETSC_DECIDE, PETSC_DETERMINE, columns, solution, &x));
    PetscCall(KSPMatSolve(ksp, b, x));
    PetscCall(MatDestroy(&b));
    return MatDestroy(&x);
}

/* The number of negative eigenvalues, or -1 when this build or the chosen solver cannot tell. */
STK_EXPORT int stk_factor_inertia(KSP ksp, int64_t *negative) {
    PC pc;
    Mat factor;
    PetscBool is_cholesky, is_mumps;
    MatSolverType package;
    PetscInt count;

    *negative = -1;
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCCHOLESKY, &is_cholesky));
    PetscCall(PCFactorGetMatSolverType(pc, &package));
    PetscCall(PetscStrcmp(package, MATSOLVERMUMPS, &is_mumps));
    if (PetscDefined(USE_COMPLEX) || !is_cholesky || !is_mumps)
        return 0;
    PetscCall(PCFactorGetMatrix(pc, &factor));
    PetscCall(MatMumpsGetInfog(factor, 12, &count));
    *negative = count;
    return 0;
}
