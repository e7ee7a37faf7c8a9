#include "shim.h"

/* SLEPc's shift-and-invert on a factorisation of A - shift B that exists already. Its own shift is zero, so it factors
 * nothing. */
STK_EXPORT int stk_eigensolver_create(KSP ksp, Mat b, EPS *eps) {
    ST st;
    Mat shifted;
    PetscCall(KSPGetOperators(ksp, &shifted, NULL));
    PetscCall(EPSCreate(PetscObjectComm((PetscObject)b), eps));
    PetscCall(EPSSetOperators(*eps, shifted, b));
    /* B is singular, so it gives no inner product even when the pencil is real. */
    PetscCall(EPSSetProblemType(*eps, EPS_GNHEP));
    PetscCall(EPSSetTarget(*eps, 0));
    PetscCall(EPSSetWhichEigenpairs(*eps, EPS_TARGET_MAGNITUDE));
    PetscCall(EPSGetST(*eps, &st));
    PetscCall(STSetType(st, STSINVERT));
    PetscCall(STSetMatStructure(st, SUBSET_NONZERO_PATTERN));
    return STSetKSP(st, ksp);
}

/* SLEPc resets the solver that it holds, so it gets a spare one first. The factorisation would otherwise lose its
 * analysis and its settings, and the next one would miss the negative pivots of a root that goes to ScaLAPACK. */
STK_EXPORT int stk_eigensolver_destroy(EPS eps) {
    ST st;
    KSP spare;
    PetscCall(KSPCreate(PetscObjectComm((PetscObject)eps), &spare));
    PetscCall(EPSGetST(eps, &st));
    PetscCall(STSetKSP(st, spare));
    PetscCall(KSPDestroy(&spare));
    return EPSDestroy(&eps);
}

/* A vector whose entries are the caller's. */
static PetscErrorCode wrap(EPS eps, PetscScalar *entries, Vec *vector) {
    Mat a;
    PetscCall(EPSGetOperators(eps, &a, NULL));
    PetscCall(MatCreateVecs(a, vector, NULL));
    return VecPlaceArray(*vector, entries);
}

static PetscErrorCode unwrap(Vec vector) {
    PetscCall(VecResetArray(vector));
    return VecDestroy(&vector);
}

/* Looks for the `wanted` eigenvalues nearest the shift. `converged` is -1 if too few converge within a limit that the
 * user's options have set. */
STK_EXPORT int stk_eigensolver_solve(EPS eps, int32_t wanted, double tolerance, PetscScalar *start,
                                     int32_t *converged) {
    /* It needs a handful, unless `wanted` ends inside a tight cluster. Then it stalls, and blocks must take over. */
    enum { MOST_RESTARTS = 20 };
    Vec start_vector;
    PetscInt count;
    PetscBool limited;

    /* A short basis is tested for convergence more often, which saves solves. The projected dimension is given too,
     * since from SLEPc 3.22 on PETSC_DEFAULT would keep that of the last solve. */
    PetscInt length = wanted + PetscMax(10, wanted / 2);
    PetscCall(EPSSetDimensions(eps, wanted, length, length));
    PetscCall(EPSSetTolerances(eps, tolerance, MOST_RESTARTS));
    PetscCall(EPSSetFromOptions(eps));
    PetscCall(wrap(eps, start, &start_vector));
    PetscCall(EPSSetInitialSpace(eps, 1, &start_vector));
    PetscCall(EPSSolve(eps));
    PetscCall(unwrap(start_vector));
    PetscCall(EPSGetConverged(eps, &count));
    PetscCall(PetscOptionsHasName(NULL, NULL, "-eps_max_it", &limited));
    *converged = limited && count < wanted ? -1 : (int32_t)count;
    return 0;
}

/* A basis of the converged invariant subspace. */
STK_EXPORT int stk_eigensolver_basis(EPS eps, int32_t rows, int32_t converged, PetscScalar *basis) {
    BV vectors;
    PetscCall(EPSGetBV(eps, &vectors));
    for (int32_t j = 0; j < converged; j++) {
        Vec column;
        PetscCall(wrap(eps, basis + (size_t)j * (size_t)rows, &column));
        PetscCall(BVCopyVec(vectors, j, column));
        PetscCall(unwrap(column));
    }
    return 0;
}
