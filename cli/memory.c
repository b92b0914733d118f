#include "cli/memory.h"

#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { LARGE_DATABASE = 20000, LARGE_BLOCK = 128 * 1024 };

bool database_is_large(const struct lsdb *db)
{
    return db->entry_count >= LARGE_DATABASE;
}

/* Left to itself, glibc keeps freed memory in pieces that the next job cannot use. */
void return_freed_memory(void)
{
#ifdef __GLIBC__
    (void)mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
    (void)malloc_trim(0);
#endif
}

void shrink_thread_heaps(void)
{
#ifdef __GLIBC__
    (void)mallopt(M_TRIM_THRESHOLD, LARGE_BLOCK);
#endif
    return_freed_memory();
}
