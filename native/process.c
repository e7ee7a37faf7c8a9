/* Process services that .NET cannot reach. */
#define _GNU_SOURCE
#include "export.h"
#include <stdlib.h>
#include <sys/mman.h>

/* The runtime keeps its own copy of the environment, which native libraries do not see. */
STK_EXPORT void stk_default_environment(const char *name, const char *value) { setenv(name, value, 0); }

/* Zeroed memory straight from the kernel, in huge pages where it offers them: far fewer page faults, and freeing it
 * lowers the footprint at once. */
STK_EXPORT void *stk_map(size_t bytes) {
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return NULL;
    madvise(memory, bytes, MADV_HUGEPAGE);
    return memory;
}

STK_EXPORT void stk_unmap(void *memory, size_t bytes) { munmap(memory, bytes); }
