/* Small dense eigenproblems by LAPACK. PETSc declares only the routines of its own scalar type, and both are needed. */
#include "shim.h"

typedef PetscBLASInt Int;

extern void dggev_(const char *, const char *, Int *, double *, Int *, double *, Int *, double *, double *, double *,
                   double *, Int *, double *, Int *, double *, Int *, Int *, size_t, size_t);
extern void zggev_(const char *, const char *, Int *, double *, Int *, double *, Int *, double *, double *, double *,
                   Int *, double *, Int *, double *, Int *, double *, Int *, size_t, size_t);
extern void zgeev_(const char *, const char *, Int *, double *, Int *, double *, double *, Int *, double *, Int *,
                   double *, Int *, double *, Int *, size_t, size_t);
extern void dsyev_(const char *, const char *, Int *, double *, Int *, double *, double *, Int *, Int *, size_t,
                   size_t);
extern void zheev_(const char *, const char *, Int *, double *, Int *, double *, double *, Int *, double *, Int *,
                   size_t, size_t);

enum { WORK_PER_ROW = 64 };

static PetscErrorCode finish(double *work, double *real_work, Int info) {
    PetscCall(PetscFree2(work, real_work));
    PetscCheck(info == 0, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK did not converge: info %d", (int)info);
    return 0;
}

/* Overwrites the Hermitian matrix with its eigenvectors; the eigenvalues ascend. */
STK_EXPORT int stk_dense_hermitian(int32_t size, int32_t is_complex, double *matrix, double *values) {
    Int n = size, length = WORK_PER_ROW * n, info;
    double *work, *real_work;
    PetscCall(PetscMalloc2(2 * length, &work, 3 * n, &real_work));
    if (is_complex)
        zheev_("V", "U", &n, matrix, &n, values, work, &length, real_work, &info, 1, 1);
    else
        dsyev_("V", "U", &n, matrix, &n, values, work, &length, &info, 1, 1);
    return finish(work, real_work, info);
}

/* Right eigenpairs of a complex matrix. */
STK_EXPORT int stk_dense_general(int32_t size, double *matrix, double *values, double *vectors) {
    Int n = size, length = WORK_PER_ROW * n, info;
    double *work, *real_work;
    PetscCall(PetscMalloc2(2 * length, &work, 2 * n, &real_work));
    zgeev_("N", "V", &n, matrix, &n, values, NULL, &n, vectors, &n, work, &length, real_work, &info, 1, 1);
    return finish(work, real_work, info);
}

/* Right eigenpairs alpha / beta of a pencil. A real pencil's alpha holds the real parts, then the imaginary ones. */
STK_EXPORT int stk_dense_pencil(int32_t size, int32_t is_complex, double *a, double *b, double *alpha, double *beta,
                                double *vectors) {
    Int n = size, length = WORK_PER_ROW * n, info;
    double *work, *real_work;
    PetscCall(PetscMalloc2(2 * length, &work, 8 * n, &real_work));
    if (is_complex)
        zggev_("N", "V", &n, a, &n, b, &n, alpha, beta, NULL, &n, vectors, &n, work, &length, real_work, &info, 1, 1);
    else
        dggev_("N", "V", &n, a, &n, b, &n, alpha, alpha + n, beta, NULL, &n, vectors, &n, work, &length, &info, 1, 1);
    return finish(work, real_work, info);
}
