/* jansson's allocator. A line's values all die together, so they come from an arena. */
#ifndef CLI_OUTPUT_JSON_MEMORY_H
#define CLI_OUTPUT_JSON_MEMORY_H

#include <stddef.h>

/* It starts afresh whenever none of its blocks is alive. What does not fit comes from malloc. */
struct json_arena {
    char *bytes;
    size_t size, used, alive;
};

void *json_allocate(size_t size);
void json_release(void *block);

/* Any thread but the main one needs an arena of its own. NULL goes back to the main one's. */
void json_use_arena(struct json_arena *arena);

#endif
