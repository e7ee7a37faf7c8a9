/* The shim over PETSc and SLEPc is compiled once per scalar type. Its interface has fixed-width integers, whatever
 * the size of PetscInt, and every function returns 0 or a PETSc error code that stk_last_error explains.
 * Dense arguments are stored by columns; communicators are Fortran handles. */
#ifndef STEKLOFF_SHIM_H
#define STEKLOFF_SHIM_H

#include "export.h"
#include <slepceps.h>
#include <stdint.h>

/* Must come before PETSc allocates anything. */
PetscErrorCode use_page_allocator(void);

/* Makes ksp a MUMPS LDL^T solver with workspace_percent more room than its analysis asks for.
 * `planar` says that the matrix comes from a 2D mesh. */
PetscErrorCode use_mumps(KSP ksp, int32_t planar, int32_t workspace_percent);

/* Factors now, with status 0 when it worked, 1 when the matrix is singular and 2 when workspace ran out. */
PetscErrorCode factor_now(KSP ksp, int32_t *status);

#endif
