#include "shim.h"

/* What a factorisation came to, from best to worst. */
enum { FACTORED, SINGULAR, NEEDS_ROOM };

/* The factor, or NULL when options have chosen another solver than MUMPS's LDL^T. */
static PetscErrorCode find_mumps(KSP ksp, Mat *factor) {
    PC pc;
    PetscBool is_cholesky, is_mumps;
    MatSolverType package;

    *factor = NULL;
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCCHOLESKY, &is_cholesky));
    PetscCall(PCFactorGetMatSolverType(pc, &package));
    PetscCall(PetscStrcmp(package, MATSOLVERMUMPS, &is_mumps));
    if (!is_cholesky || !is_mumps)
        return 0;
    PetscCall(PCFactorSetUpMatSolverType(pc));
    return PCFactorGetMatrix(pc, factor);
}

/* Makes ksp a MUMPS LDL^T solver with workspace_percent more room than its analysis asks for.
 * `planar` says that the matrix comes from a 2D mesh. */
static PetscErrorCode use_mumps(KSP ksp, int32_t planar, int32_t workspace_percent) {
    PC pc;
    Mat factor;

    PetscCall(KSPSetType(ksp, KSPPREONLY));
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PCSetType(pc, PCCHOLESKY));
    PetscCall(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
    PetscCall(KSPSetFromOptions(ksp));
    PetscCall(KSPSetErrorIfNotConverged(ksp, PETSC_FALSE));

    PetscCall(find_mumps(ksp, &factor));
    if (!factor)
        return 0;
    PetscCall(MatMumpsSetIcntl(factor, 14, workspace_percent));
    /* In 2D, nested dissection takes longer to find than it saves over approximate minimum fill. */
    if (planar)
        PetscCall(MatMumpsSetIcntl(factor, 7, 2));
    /* ScaLAPACK at the root would hide that node's negative pivots from the inertia. */
    return PetscDefined(USE_COMPLEX) ? 0 : MatMumpsSetIcntl(factor, 13, 1);
}

/* Sorts MUMPS's error codes, which are the same on every rank. PETSc's own reasons mix a lack of workspace, which more
 * room mends, with a lack of memory, which it worsens. */
static PetscErrorCode explain_failure(Mat factor, int32_t *status) {
    PetscInt code, detail;
    PetscCall(MatMumpsGetInfog(factor, 1, &code));
    PetscCall(MatMumpsGetInfog(factor, 2, &detail));
    switch (code) {
    case -6:
    case -10:
        *status = SINGULAR;
        return 0;
    case -8:
    case -9:
    case -11:
    case -12:
    case -14:
    case -15:
    case -17:
    case -20:
        *status = NEEDS_ROOM;
        return 0;
    case -5:
    case -7:
    case -13:
    case -19:
        SETERRQ(PETSC_COMM_SELF, PETSC_ERR_MEM, "MUMPS ran out of memory");
    default:
        SETERRQ(PETSC_COMM_SELF, PETSC_ERR_LIB,
                "MUMPS failed with INFOG(1) = %d and INFOG(2) = %d, which its users' guide explains", (int)code,
                (int)detail);
    }
}

/* Factors now, and gives one of the statuses above. A matrix that has the pattern of the last one keeps its analysis.
 */
STK_EXPORT int stk_factor_update(KSP ksp, Mat matrix, int32_t *status) {
    PC pc;
    Mat factor;
    PCFailedReason reason;
    PetscCall(KSPSetOperators(ksp, matrix, matrix));
    PetscCall(KSPSetUp(ksp));
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PCGetFailedReason(pc, &reason));
    int32_t local = reason == PC_NOERROR ? FACTORED : reason == PC_FACTOR_OUTMEMORY ? NEEDS_ROOM : SINGULAR;
    PetscCallMPI(MPI_Allreduce(&local, status, 1, MPI_INT32_T, MPI_MAX, PetscObjectComm((PetscObject)ksp)));
    if (*status == FACTORED)
        return 0;
    PetscCall(find_mumps(ksp, &factor));
    return factor ? explain_failure(factor, status) : 0;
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
    Mat factor;
    PetscInt count;

    *negative = -1;
    PetscCall(find_mumps(ksp, &factor));
    if (PetscDefined(USE_COMPLEX) || !factor)
        return 0;
    PetscCall(MatMumpsGetInfog(factor, 12, &count));
    *negative = count;
    return 0;
}
