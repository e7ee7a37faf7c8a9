#define _GNU_SOURCE
#include "shim.h"
#include <dlfcn.h>
#include <stdio.h>

static char last_error[1024];

static PetscErrorCode remember_error(MPI_Comm comm, int line, const char *function, const char *file,
                                     PetscErrorCode code, PetscErrorType type, const char *message, void *context) {
    (void)comm, (void)line, (void)file, (void)context;
    if (type == PETSC_ERROR_INITIAL)
        snprintf(last_error, sizeof last_error, "%s (in %s)", message ? message : "", function);
    return code;
}

STK_EXPORT const char *stk_last_error(void) { return last_error; }

/* Whether the libraries that were loaded suit this build: 0 if so, 1 for another MPI, 2 for other scalars or indices.
 */
STK_EXPORT int stk_mismatch(void) {
    int started = 0;
    PetscDataType scalar;
    PetscBool known;
    size_t index_size;
    if (MPI_Initialized(&started) != MPI_SUCCESS || !started)
        return 1;
    if (PetscDataTypeFromString("scalar", &scalar, &known) || PetscDataTypeGetSize(PETSC_INT, &index_size))
        return 2;
    return scalar == PETSC_SCALAR && index_size == sizeof(PetscInt) ? 0 : 2;
}

STK_EXPORT int stk_index_bits(void) { return 8 * (int)sizeof(PetscInt); }

/* PETSc keeps argv, so it must outlive the session. */
STK_EXPORT int stk_initialize(int32_t argc, char **argv) {
    use_page_allocator();
    PetscCall(PetscPushErrorHandler(remember_error, NULL));
    PetscCall(PetscOptionsSetValue(NULL, "-no_signal_handler", NULL));
    return SlepcInitialize(&argc, &argv, NULL, NULL);
}

/* The error handler stays. It was allocated before PETSc could change allocators, so the present one cannot free it. */
STK_EXPORT int stk_finalize(void) { return SlepcFinalize(); }

STK_EXPORT int stk_option_used(const char *name, int32_t *used) {
    PetscBool flag;
    PetscCall(PetscOptionsUsed(NULL, name, &flag));
    *used = flag;
    return 0;
}

STK_EXPORT int stk_describe(char *text, int32_t capacity) {
    PetscInt major, minor, patch, slepc_major, slepc_minor, slepc_patch;
    PetscCall(PetscGetVersionNumber(&major, &minor, &patch, NULL));
    PetscCall(SlepcGetVersionNumber(&slepc_major, &slepc_minor, &slepc_patch, NULL));

    const char *blas = "unknown vendor";
    void *openblas = dlopen("libopenblas.so.0", RTLD_LAZY | RTLD_NOLOAD);
    if (openblas) {
        const char *(*configuration)(void) = (const char *(*)(void))dlsym(openblas, "openblas_get_config");
        if (configuration)
            blas = configuration();
        dlclose(openblas);
    }
    snprintf(text, (size_t)capacity, "PETSc %d.%d.%d, %d-bit indices\nSLEPc %d.%d.%d\nPackages %s\nBLAS %s", (int)major,
             (int)minor, (int)patch, (int)(8 * sizeof(PetscInt)), (int)slepc_major, (int)slepc_minor, (int)slepc_patch,
             PETSC_HAVE_PACKAGES, blas);
    return 0;
}
