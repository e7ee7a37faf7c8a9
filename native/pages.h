#ifndef STEKLOFF_PAGES_H
#define STEKLOFF_PAGES_H

#include <stddef.h>
#include <sys/mman.h>

/* Smaller blocks come from malloc. NativeBuffer has the same limit. */
enum { MAPPED_FROM = 8 << 20 };

/* Zeroed memory straight from the kernel, in huge pages where it offers them. That means far fewer page faults, and
 * unmapping it lowers the footprint at once. NULL when there is none. */
static inline void *map_pages(size_t bytes) {
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return NULL;
    madvise(memory, bytes, MADV_HUGEPAGE);
    return memory;
}

#endif
