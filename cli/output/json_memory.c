#include "cli/output/json_memory.h"

#include <stdalign.h>

#include "cli/message.h"
#include "cli/output/json.h"

enum { MAIN_SIZE = 1 << 20 };

static alignas(max_align_t) char main_bytes[MAIN_SIZE];
static struct json_arena main_arena = {main_bytes, MAIN_SIZE, 0, 0};
static _Thread_local struct json_arena *current = &main_arena;

void *json_allocate(size_t size)
{
    struct json_arena *arena = current;
    size_t rounded = (size / alignof(max_align_t) + 1) * alignof(max_align_t);
    if (size < arena->size && rounded <= arena->size - arena->used) {
        arena->used += rounded;
        arena->alive++;
        return arena->bytes + arena->used - rounded;
    }
    void *block = malloc(size);
    if (!block)
        die("out of memory");
    return block;
}

void json_release(void *block)
{
    struct json_arena *arena = current;
    if ((uintptr_t)block - (uintptr_t)arena->bytes >= arena->size)
        free(block);
    else if (--arena->alive == 0)
        arena->used = 0;
}

void json_start(void)
{
    json_set_alloc_funcs(json_allocate, json_release);
    json_object_seed(0); /* before any thread */
}

void json_use_arena(struct json_arena *arena)
{
    current = arena ? arena : &main_arena;
}
