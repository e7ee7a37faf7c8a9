/* PETSc's memory. Its large vectors live for one solve each, so faulting them in would otherwise dominate that solve.
 */
#define _GNU_SOURCE
#include "pages.h"
#include "shim.h"
#include <stdlib.h>
#include <string.h>

/* A header of one cache line keeps the size and the alignment. */
enum { HEADER = 64 };

static size_t *header_of(void *memory) { return (size_t *)((char *)memory - HEADER); }

static PetscErrorCode allocate(size_t bytes, PetscBool clear, int line, const char *function, const char *file,
                               void **result) {
    (void)line, (void)function, (void)file;
    void *block = NULL;
    *result = NULL;
    if (bytes == 0)
        return 0;
    if (bytes >= MAPPED_FROM)
        block = map_pages(bytes + HEADER);
    else if (posix_memalign(&block, PETSC_MEMALIGN, bytes + HEADER) == 0 && clear)
        memset(block, 0, bytes + HEADER);
    if (!block)
        return PETSC_ERR_MEM;
    *(size_t *)block = bytes;
    *result = (char *)block + HEADER;
    return 0;
}

static PetscErrorCode release(void *memory, int line, const char *function, const char *file) {
    (void)line, (void)function, (void)file;
    if (memory && *header_of(memory) >= MAPPED_FROM)
        munmap(header_of(memory), *header_of(memory) + HEADER);
    else if (memory)
        free(header_of(memory));
    return 0;
}

static PetscErrorCode reallocate(size_t bytes, int line, const char *function, const char *file, void **result) {
    void *old = *result;
    PetscCall(allocate(bytes, PETSC_FALSE, line, function, file, result));
    if (old && *result)
        memcpy(*result, old, PetscMin(bytes, *header_of(old)));
    return release(old, line, function, file);
}

/* PetscMallocSet may be called only once, which would bar the tracing allocator of a debugging build, -malloc_debug and
 * -log_view_memory. Set this way, ours is a default that PETSc can still replace as it starts. */
void use_page_allocator(void) {
    PetscTrMalloc = allocate;
    PetscTrFree = release;
    PetscTrRealloc = reallocate;
}
