#include "shim.h"

/* Shift-and-invert for A x = mu B x. Factors A - shift B, and lends out that factorisation as `ksp`. */
STK_EXPORT int stk_eigensolver_create(Mat a, Mat b, double shift_real, double shift_imaginary, int32_t planar,
                                      int32_t workspace_percent, EPS *eps, KSP *ksp, int32_t *status) {
    ST st;
    Mat shifted;
#if defined(PETSC_USE_COMPLEX)
    PetscScalar shift = PetscCMPLX(shift_real, shift_imaginary);
#else
    PetscScalar shift = shift_real;
    (void)shift_imaginary;
#endif
    PetscCall(EPSCreate(PetscObjectComm((PetscObject)a), eps));
    PetscCall(EPSSetOperators(*eps, a, b));
    /* B is singular, so it gives no inner product even when the pencil is real. */
    PetscCall(EPSSetProblemType(*eps, EPS_GNHEP));
    PetscCall(EPSSetTarget(*eps, shift));
    PetscCall(EPSSetWhichEigenpairs(*eps, EPS_TARGET_MAGNITUDE));
    PetscCall(EPSGetST(*eps, &st));
    PetscCall(STSetType(st, STSINVERT));
    PetscCall(STSetShift(st, shift));
    PetscCall(STSetMatStructure(st, SUBSET_NONZERO_PATTERN));
    PetscCall(STSetTransform(st, PETSC_TRUE)); /* As EPSSetUp will; a change then would factor again. */
    PetscCall(STGetKSP(st, ksp));

    /* Asking for the operator forms A - shift B without factoring it, which leaves time to set up MUMPS. */
    PetscCall(STGetOperator(st, &shifted));
    PetscCall(STRestoreOperator(st, &shifted));
    PetscCall(use_mumps(*ksp, planar, workspace_percent));
    return factor_now(*ksp, status);
}

static PetscErrorCode wrap_columns(EPS eps, int32_t rows, int32_t count, PetscScalar *columns, Vec **vectors) {
    Mat a;
    PetscCall(EPSGetOperators(eps, &a, NULL));
    PetscCall(PetscMalloc1(count + 1, vectors));
    for (int32_t j = 0; j < count; j++) {
        PetscCall(MatCreateVecs(a, &(*vectors)[j], NULL));
        PetscCall(VecPlaceArray((*vectors)[j], columns + (size_t)j * (size_t)rows));
    }
    return 0;
}

static PetscErrorCode unwrap_columns(int32_t count, Vec *vectors) {
    for (int32_t j = 0; j < count; j++) {
        PetscCall(VecResetArray(vectors[j]));
        PetscCall(VecDestroy(&vectors[j]));
    }
    return PetscFree(vectors);
}

/* Looks for the `wanted` eigenvalues nearest the shift, outside the span of the `known` columns. */
STK_EXPORT int stk_eigensolver_solve(EPS eps, int32_t wanted, double tolerance, int32_t rows, PetscScalar *start,
                                     int32_t known_count, PetscScalar *known, int32_t *converged) {
    Vec *start_vector, *known_vectors;
    PetscInt count;

    /* The start is good, so a short basis, which is tested for convergence more often, saves solves. */
    PetscCall(EPSSetDimensions(eps, wanted, wanted + PetscMax(8, wanted / 2), PETSC_DEFAULT));
    PetscCall(EPSSetTolerances(eps, tolerance, 200));
    PetscCall(EPSSetFromOptions(eps));
    PetscCall(wrap_columns(eps, rows, 1, start, &start_vector));
    PetscCall(wrap_columns(eps, rows, known_count, known, &known_vectors));
    PetscCall(EPSSetInitialSpace(eps, 1, start_vector));
    if (known_count > 0)
        PetscCall(EPSSetDeflationSpace(eps, known_count, known_vectors));
    PetscCall(EPSSolve(eps));
    PetscCall(unwrap_columns(1, start_vector));
    PetscCall(unwrap_columns(known_count, known_vectors));
    PetscCall(EPSGetConverged(eps, &count));
    *converged = (int32_t)count;
    return 0;
}

/* A basis of the converged invariant subspace. */
STK_EXPORT int stk_eigensolver_basis(EPS eps, int32_t rows, int32_t converged, PetscScalar *basis) {
    BV vectors;
    Vec *columns;
    PetscCall(EPSGetBV(eps, &vectors));
    PetscCall(wrap_columns(eps, rows, converged, basis, &columns));
    for (int32_t j = 0; j < converged; j++)
        PetscCall(BVCopyVec(vectors, j, columns[j]));
    return unwrap_columns(converged, columns);
}
