/* Advice to the C library's allocator. It changes speed alone. */
#ifndef CLI_HEAP_H
#define CLI_HEAP_H

/* Call it once, before much is allocated. */
void heap_prefer_huge_pages(void);

#endif
