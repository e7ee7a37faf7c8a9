/* Process services that .NET cannot reach. */
#define _GNU_SOURCE
#include "export.h"
#include "pages.h"
#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* The runtime keeps its own copy of the environment, which native libraries do not see. */
STK_EXPORT void stk_default_environment(const char *name, const char *value) { setenv(name, value, 0); }

STK_EXPORT void *stk_map(size_t bytes) { return map_pages(bytes); }

STK_EXPORT void stk_unmap(void *memory, size_t bytes) { munmap(memory, bytes); }

/* Small solves allocate and free a few megabytes at a time, and would spend a sixth of their time in page faults. This
 * has malloc keep a reserve for them, in huge pages. It costs nothing until it is touched. */
STK_EXPORT void stk_reserve_heap(void) {
#ifdef __GLIBC__
    enum { RESERVE = 96 << 20 };
    uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE), start = (uintptr_t)sbrk(0) / page * page;
    mallopt(M_MMAP_THRESHOLD, MAPPED_FROM);
    mallopt(M_TOP_PAD, RESERVE);
    void *volatile first = malloc(MAPPED_FROM / 2);
    free(first);
    madvise((void *)start, (uintptr_t)sbrk(0) - start, MADV_HUGEPAGE);
#endif
}

/* Gives that reserve back, for a run whose arrays have outgrown it. */
STK_EXPORT void stk_trim_heap(void) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

/* Asks for huge pages in the address space that the garbage collector has reserved for large arrays: the one vast
 * inaccessible mapping of the process. Only advice, so nothing depends on finding it. */
STK_EXPORT void stk_advise_managed_heap(void) {
    FILE *maps = fopen("/proc/self/maps", "r");
    char *line = NULL, access[8];
    size_t capacity = 0, start, end;
    while (maps && getline(&line, &capacity, maps) > 0) {
        if (sscanf(line, "%zx-%zx %7s", &start, &end, access) == 3 && access[0] == '-' && end - start > (size_t)8 << 30)
            madvise((void *)start, end - start, MADV_HUGEPAGE);
    }
    free(line);
    if (maps)
        fclose(maps);
}
