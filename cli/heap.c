#include "cli/heap.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE) && UINTPTR_MAX > UINT32_MAX
#include <malloc.h>

enum { HUGE_PAGE = 2 << 20, RESERVE = 1 << 30, USUAL_PAD = 128 << 10 };

static bool is_unlimited(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}

/*
 * In a virtual machine, page faults can take a third of a run. So the heap gets its addresses in
 * one piece, which costs no memory until it is used, and all but the start may use huge pages.
 */
void heap_prefer_huge_pages(void)
{
    if (!is_unlimited(RLIMIT_AS) || !is_unlimited(RLIMIT_DATA) || !mallopt(M_TOP_PAD, RESERVE))
        return;
    (void)mallopt(M_TRIM_THRESHOLD, INT32_MAX);
    (void)mallopt(M_MMAP_THRESHOLD, 2 * HUGE_PAGE);
    char *start = sbrk(0);
    void *volatile growth = malloc(HUGE_PAGE);
    free(growth);
    (void)mallopt(M_TOP_PAD, USUAL_PAD);
    char *first = start + HUGE_PAGE / 2, *end = sbrk(0);
    first += -(uintptr_t)first % HUGE_PAGE;
    if (first < end)
        (void)madvise(first, (size_t)(end - first), MADV_HUGEPAGE);
}
#else
void heap_prefer_huge_pages(void)
{
}
#endif
