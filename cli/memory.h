/* Keeps the C library from holding on to the memory that the work on a large network has freed. */
#ifndef CLI_MEMORY_H
#define CLI_MEMORY_H

#include "libspf/lsdb/lsdb.h"

/* With fewer LSAs, everything at once takes some tens of megabytes. */
bool database_is_large(const struct lsdb *db);

/* From now on, large blocks go back to the system as they are freed. That costs page faults. */
void return_freed_memory(void);
/* The same for each thread's heap, which else stays as large as it ever was. */
void shrink_thread_heaps(void);

#endif
