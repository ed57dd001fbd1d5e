/* A large matrix on large pages takes fewer faults, and fewer misses of the address cache. */
#ifndef JF_PAGES_H
#define JF_PAGES_H

#include <stddef.h>
#include <stdint.h>
#include <sys/mman.h>

/* Advice only: where the system does not take it, nothing changes. */
static inline void jf_prefer_large_pages(void *block, size_t size)
{
#ifdef MADV_HUGEPAGE
    const uintptr_t page = 1 << 21, start = ((uintptr_t)block + page - 1) & -page;
    const uintptr_t stop = ((uintptr_t)block + size) & -page;
    if (start < stop)
        madvise((void *)start, stop - start, MADV_HUGEPAGE);
#endif
}

#endif
