#include "shim.h"

/* Sums the ranks' CSR blocks, whose rows and columns `global` numbers, into one symmetric matrix. Each owned row
 * has room for `near` entries in this rank's columns and `far` in others. `imaginary` may be NULL. */
STK_EXPORT int stk_matrix_create(int32_t comm, int32_t owned, const int32_t *near, const int32_t *far, int32_t rows,
                                 const int64_t *global, const int32_t *offsets, const int32_t *columns,
                                 const double *real, const double *imaginary, Mat *matrix) {
    PetscInt *near_counts, *far_counts, *row_columns, longest = 0;
    PetscScalar *row_values;

    PetscCall(PetscMalloc2(owned + 1, &near_counts, owned + 1, &far_counts));
    for (int32_t i = 0; i < owned; i++)
        near_counts[i] = near[i], far_counts[i] = far[i];
    PetscCall(MatCreateAIJ(MPI_Comm_f2c(comm), owned, owned, PETSC_DETERMINE, PETSC_DETERMINE, 0, near_counts, 0,
                           far_counts, matrix));
    PetscCall(PetscFree2(near_counts, far_counts));

    for (int32_t i = 0; i < rows; i++)
        longest = PetscMax(longest, offsets[i + 1] - offsets[i]);
    PetscCall(PetscMalloc2(longest, &row_columns, longest, &row_values));
    for (int32_t i = 0; i < rows; i++) {
        PetscInt row = (PetscInt)global[i], count = 0;
        for (int32_t k = offsets[i]; k < offsets[i + 1]; k++, count++) {
            row_columns[count] = (PetscInt)global[columns[k]];
#if defined(PETSC_USE_COMPLEX)
            row_values[count] = PetscCMPLX(real[k], imaginary ? imaginary[k] : 0);
#else
            (void)imaginary;
            row_values[count] = real[k];
#endif
        }
        if (count > 0)
            PetscCall(MatSetValues(*matrix, 1, &row, count, row_columns, row_values, ADD_VALUES));
    }
    PetscCall(PetscFree2(row_columns, row_values));
    PetscCall(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
    PetscCall(MatSetOption(*matrix, MAT_SYMMETRIC, PETSC_TRUE));
    return MatSetOption(*matrix, MAT_SYMMETRY_ETERNAL, PETSC_TRUE);
}

STK_EXPORT int stk_matrix_copy(Mat matrix, Mat *copy) {
    PetscCall(MatDuplicate(matrix, MAT_COPY_VALUES, copy));
    PetscCall(MatSetOption(*copy, MAT_SYMMETRIC, PETSC_TRUE));
    return MatSetOption(*copy, MAT_SYMMETRY_ETERNAL, PETSC_TRUE);
}

/* Sets `shifted`, which is a copy of a, to a - shift b. */
STK_EXPORT int stk_matrix_shift(Mat shifted, Mat a, Mat b, double shift_real, double shift_imaginary) {
#if defined(PETSC_USE_COMPLEX)
    PetscScalar shift = PetscCMPLX(shift_real, shift_imaginary);
#else
    PetscScalar shift = shift_real;
    (void)shift_imaginary;
#endif
    PetscCall(MatCopy(a, shifted, SAME_NONZERO_PATTERN));
    return MatAXPY(shifted, -shift, b, SUBSET_NONZERO_PATTERN);
}

/* Releases a matrix or a solver of linear systems. */
STK_EXPORT int stk_destroy(PetscObject object) { return PetscObjectDestroy(&object); }
