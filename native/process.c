/* Process services that .NET cannot reach. */
#define _GNU_SOURCE
#include "export.h"
#include "pages.h"
#include <stdio.h>
#include <stdlib.h>

/* The runtime keeps its own copy of the environment, which native libraries do not see. */
STK_EXPORT void stk_default_environment(const char *name, const char *value) { setenv(name, value, 0); }

STK_EXPORT void *stk_map(size_t bytes) { return map_pages(bytes); }

STK_EXPORT void stk_unmap(void *memory, size_t bytes) { munmap(memory, bytes); }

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
