/*
 * Merges files by time. Each is first opened only to learn when it starts, and is opened again
 * when its turn comes, so a series of rotated files costs the memory of one.
 */
#include "libparse/capture/capture.h"

#include <string.h>

#include "libparse/capture/input.h"

/* With more files than this, none keeps a descriptor: all of them might overlap in time. */
enum { DESCRIPTOR_LIMIT = 16 };

struct capture {
    struct reporter reporter;
    struct capture_input *inputs;
    size_t input_count;
    struct capture_input **heap; /* the unfinished inputs, by the time of their latest frame */
    size_t heap_size;
    bool top_is_spent; /* the first of the heap has no frame that is still to be given out */
};

static bool comes_before(const struct capture_input *a, const struct capture_input *b)
{
    if (a->frame.time != b->frame.time)
        return a->frame.time < b->frame.time;
    return a->frame.ref.file < b->frame.ref.file;
}

static void sift_down(struct capture *capture, size_t at)
{
    struct capture_input **heap = capture->heap;
    for (size_t child = 2 * at + 1; child < capture->heap_size; child = 2 * at + 1) {
        if (child + 1 < capture->heap_size && comes_before(heap[child + 1], heap[child]))
            child++;
        if (!comes_before(heap[child], heap[at]))
            return;
        struct capture_input *parent = heap[at];
        heap[at] = heap[child];
        heap[child] = parent;
        at = child;
    }
}

/* Reads the first frame. A damaged file stays open, or its faults would be reported twice. */
static bool find_start(struct capture_input *input)
{
    if (!input_next(input))
        return false;
    if (input->source->repeatable && !input->file.damaged)
        input_close(input);
    return true;
}

/* A file with no time stamps starts with the last of the others, so that it has not aged away. */
static void place_untimed_inputs(struct capture *capture)
{
    int64_t latest = 0;
    for (size_t at = 0; at < capture->heap_size; at++)
        if (capture->heap[at]->frame.time > latest)
            latest = capture->heap[at]->frame.time;
    for (size_t at = 0; at < capture->heap_size; at++) {
        struct capture_input *input = capture->heap[at];
        if (input->untimed)
            input->frame.time = input->assumed_time = input->file.first_time =
                input->file.last_time = latest;
    }
}

static void start_inputs(struct capture *capture)
{
    bool alone = capture->input_count == 1, stdin_taken = false;
    for (size_t at = 0; at < capture->input_count; at++) {
        struct capture_input *input = &capture->inputs[at];
        bool is_stdin = strcmp(input->file.path, "-") == 0;
        if (is_stdin && stdin_taken)
            input_fail(input, "standard input can be read only once");
        else if (input_open(input) && (alone || find_start(input)))
            capture->heap[capture->heap_size++] = input;
        stdin_taken |= is_stdin;
    }
    place_untimed_inputs(capture);
    for (size_t at = capture->heap_size / 2; at > 0; at--)
        sift_down(capture, at - 1);
    capture->top_is_spent = alone;
}

struct capture *capture_open(struct pool *pool, const struct capture_options *options)
{
    struct capture *capture = POOL_NEW(pool, struct capture);
    size_t count = options->path_count;
    *capture = (struct capture){.reporter = options->reporter,
                                .inputs = POOL_ARRAY(pool, struct capture_input, count),
                                .input_count = count,
                                .heap = POOL_ARRAY(pool, struct capture_input *, count)};
    for (size_t at = 0; at < count; at++)
        capture->inputs[at] =
            (struct capture_input){.file.path = pool_printf(pool, "%s", options->paths[at]),
                                   .frame.ref.file = (uint32_t)at,
                                   .reporter = &capture->reporter,
                                   .on_read = options->on_read,
                                   .waiter = options->waiter,
                                   .printout = options->printout,
                                   .printout_context = options->printout_context,
                                   .lasting = pool,
                                   .low_resource = count > DESCRIPTOR_LIMIT};
    start_inputs(capture);
    return capture;
}

const struct frame *capture_next(struct capture *capture)
{
    while (capture->heap_size) {
        struct capture_input *top = capture->heap[0];
        if (top->pool && !capture->top_is_spent) {
            capture->top_is_spent = true;
            return &top->frame;
        }
        if ((!top->pool && !input_open(top)) || !input_next(top))
            capture->heap[0] = capture->heap[--capture->heap_size];
        else if (capture->heap_size == 1) {
            capture->top_is_spent = true;
            return &top->frame;
        }
        capture->top_is_spent = false;
        sift_down(capture, 0);
    }
    return NULL;
}

const struct capture_file *capture_file(const struct capture *capture, size_t position)
{
    return position < capture->input_count ? &capture->inputs[position].file : NULL;
}

size_t capture_file_count(const struct capture *capture)
{
    return capture->input_count;
}
