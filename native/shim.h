/* The shim over PETSc and SLEPc is compiled once per scalar type. Its interface has fixed-width integers, whatever
 * the size of PetscInt, and every function returns 0 or a PETSc error code that stk_last_error explains.
 * Dense arguments are stored by columns; communicators are Fortran handles. */
#ifndef STEKLOFF_SHIM_H
#define STEKLOFF_SHIM_H

#include "export.h"
#include <slepceps.h>
#include <stdint.h>

/* Must come before PETSc allocates anything. */
void use_page_allocator(void);

#endif
