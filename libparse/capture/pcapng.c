/* pcapng files (draft-ietf-opsawg-pcapng). */
#include <inttypes.h>

#include "libparse/base/cursor.h"
#include "libparse/base/vec.h"
#include "libparse/capture/input.h"

enum block_type {
    BLOCK_INTERFACE = 1,
    BLOCK_OBSOLETE_PACKET = 2,
    BLOCK_SIMPLE_PACKET = 3,
    BLOCK_ENHANCED_PACKET = 6,
    BLOCK_JOURNAL = 9,
    BLOCK_SYSDIG_EVENT = 0x204,
    BLOCK_SYSDIG_EVENT_V2 = 0x216,
    BLOCK_SYSDIG_EVENT_V2_LARGE = 0x221,
    BLOCK_CUSTOM = 0xBAD,
    BLOCK_CUSTOM_NO_COPY = 0x40000BAD,
    BLOCK_SECTION = 0x0A0D0D0A,
};

enum option_code { END_OF_OPTIONS = 0, IF_NAME = 2, IF_TSRESOL = 9, IF_TSOFFSET = 14 };

enum {
    BYTE_ORDER_MAGIC = 0x1A2B3C4D,
    MAJOR_VERSION = 1,
    WORD = 4,
    BLOCK_OVERHEAD = 3 * WORD, /* the type, and the length before and after the body */
    RESOLUTION_BINARY = 0x80,
    MICROSECONDS = 6,
    NANOSECONDS = 9,
    BLOCK_LIMIT = 128 * 1024 * 1024,
    INTERFACE_LIMIT = 65536,
    NAME_LIMIT = 255,
    LOOK_AHEAD_LIMIT = 8 * 1024 * 1024,
};

struct pcapng_interface {
    const char *name;
    int64_t time_offset; /* seconds */
    uint32_t snap_length;
    uint16_t link_type;
    uint8_t resolution;
};

struct section {
    bool little_endian;
    bool looked_ahead;
    VEC(struct pcapng_interface) interfaces;
};

struct block {
    uint32_t type;
    struct cursor body;
    bool little_endian;
};

enum block_result { GOT_FRAME, GO_ON, STOP };

static inline uint16_t block_u16(struct block *block)
{
    uint16_t value = take_u16(&block->body);
    return block->little_endian ? __builtin_bswap16(value) : value;
}

static inline uint32_t block_u32(struct block *block)
{
    uint32_t value = take_u32(&block->body);
    return block->little_endian ? __builtin_bswap32(value) : value;
}

static uint64_t block_u64(struct block *block)
{
    uint64_t value = take_u64(&block->body);
    return block->little_endian ? __builtin_bswap64(value) : value;
}

static inline uint32_t word_at(const uint8_t *bytes, bool little_endian)
{
    return block_u32(&(struct block){0, cursor_over(bytes, WORD, WORD), little_endian});
}

/* Splits ticks of 2^-exponent seconds; gives the seconds. */
static uint64_t split_binary(uint64_t ticks, unsigned exponent, uint64_t *nanoseconds)
{
    enum { BITS = 64, FINEST = 34 }; /* 34 bits times 10^9 still fit */
    uint64_t seconds = exponent < BITS ? ticks >> exponent : 0;
    uint64_t fraction = exponent < BITS ? ticks - (seconds << exponent) : ticks;
    unsigned excess = exponent > FINEST ? exponent - FINEST : 0;
    fraction = excess < BITS ? fraction >> excess : 0;
    *nanoseconds = fraction * (uint64_t)SECOND >> (exponent - excess);
    return seconds;
}

/* Splits ticks of 10^-exponent seconds; gives the seconds. */
static uint64_t split_decimal(uint64_t ticks, unsigned exponent, uint64_t *nanoseconds)
{
    static const uint32_t powers[] = {1,      10,      100,      1000,      10000,
                                      100000, 1000000, 10000000, 100000000, 1000000000};
    for (; exponent > NANOSECONDS; exponent--)
        ticks /= 10;
    *nanoseconds = ticks % powers[exponent] * powers[NANOSECONDS - exponent];
    return ticks / powers[exponent];
}

static int64_t frame_time(const struct pcapng_interface *interface, uint64_t ticks)
{
    unsigned exponent = interface->resolution & (RESOLUTION_BINARY - 1U);
    uint64_t nanoseconds = 0;
    uint64_t seconds = interface->resolution & RESOLUTION_BINARY
                           ? split_binary(ticks, exponent, &nanoseconds)
                           : split_decimal(ticks, exponent, &nanoseconds);
    int64_t shifted = 0;
    if (__builtin_add_overflow(seconds, interface->time_offset, &shifted))
        return TIME_LIMIT;
    return clamped_time(shifted, (uint32_t)nanoseconds);
}

static enum block_result read_section(struct capture_input *input, struct block *block)
{
    struct section *section = input->state;
    cursor_skip(&block->body, WORD); /* the byte order */
    unsigned major = block_u16(block), minor = block_u16(block);
    cursor_skip(&block->body, sizeof(uint64_t)); /* the section's length */
    section->interfaces.count = 0;
    if (!cursor_ok(&block->body))
        input_fail(input, "the file is corrupt: a section header is too short");
    else if (major != MAJOR_VERSION)
        input_fail(input, "pcapng version %u.%u is not supported", major, minor);
    else
        return GO_ON;
    return STOP;
}

static const char *copy_name(struct pool *pool, struct cursor *value)
{
    size_t size = cursor_left(value) < NAME_LIMIT ? cursor_left(value) : NAME_LIMIT;
    const uint8_t *bytes = take_bytes(value, size);
    return size && bytes && bytes[0] ? memcpy(pool_alloc(pool, size + 1, 1), bytes, size) : NULL;
}

static void read_interface_options(struct capture_input *input, struct block *block,
                                   struct pcapng_interface *interface)
{
    while (cursor_left(&block->body)) {
        unsigned code = block_u16(block);
        size_t size = block_u16(block);
        struct block value = {0, take_cursor(&block->body, size), block->little_endian};
        cursor_skip(&block->body, (WORD - size % WORD) % WORD);
        if (code == END_OF_OPTIONS || !cursor_ok(&block->body))
            return;
        if (code == IF_NAME && !interface->name)
            interface->name = copy_name(input->lasting, &value.body);
        else if (code == IF_TSRESOL && size == sizeof(uint8_t))
            interface->resolution = take_u8(&value.body);
        else if (code == IF_TSOFFSET && size == sizeof(uint64_t))
            interface->time_offset = (int64_t)block_u64(&value);
    }
}

static enum block_result read_interface(struct capture_input *input, struct block *block)
{
    struct section *section = input->state;
    struct pcapng_interface interface = {.resolution = MICROSECONDS};
    interface.link_type = block_u16(block);
    cursor_skip(&block->body, sizeof(uint16_t));
    interface.snap_length = block_u32(block);
    if (!cursor_ok(&block->body)) {
        input_fail(input, "the file is corrupt: an interface description is too short");
        return STOP;
    }
    if (input->file.interfaces == INTERFACE_LIMIT) {
        input_fail(input, "the file describes more than %d interfaces", INTERFACE_LIMIT);
        return STOP;
    }
    read_interface_options(input, block, &interface);
    if (!cursor_ok(&block->body)) {
        input->file.damaged = true;
        report_problem(input->reporter, PROBLEM_DAMAGED_FILE,
                       (struct frame_ref){input->frame.ref.file, 0, SOURCE_FRAME},
                       "an option of interface %" PRIu32 " overruns its block; times may be wrong",
                       input->file.interfaces);
    }
    VEC_PUSH(input->pool, section->interfaces, interface);
    input->file.interfaces++;
    return GO_ON;
}

/* The block's own lengths were sound, so the next block can still be found. */
static enum block_result skip_frame(struct capture_input *input, const char *cause)
{
    input->file.damaged = true;
    report_problem(input->reporter, PROBLEM_DAMAGED_FILE, input->frame.ref,
                   "the frame is skipped: %s", cause);
    return GO_ON;
}

/* Numbers the frame and ties it to its interface. NULL, after a report, if there is none. */
static const struct pcapng_interface *begin_frame(struct capture_input *input, uint32_t id)
{
    const struct section *section = input->state;
    struct frame *frame = &input->frame;
    frame->ref.number++;
    if (id >= section->interfaces.count) {
        skip_frame(input, "the file does not describe its interface");
        return NULL;
    }
    const struct pcapng_interface *interface = &section->interfaces.at[id];
    frame->interface = input->file.interfaces - (uint32_t)section->interfaces.count + id;
    frame->interface_name = interface->name;
    frame->link_type = interface->link_type;
    frame->big_endian = !section->little_endian;
    return interface;
}

static enum block_result finish_frame(struct capture_input *input, struct block *block)
{
    input->frame.bytes = take_bytes(&block->body, input->frame.captured);
    return input->frame.bytes ? GOT_FRAME : skip_frame(input, "it is longer than its block");
}

/* An obsolete packet block has a count of drops in half of the interface id. */
static enum block_result read_packet(struct capture_input *input, struct block *block)
{
    bool obsolete = block->type == BLOCK_OBSOLETE_PACKET;
    const struct pcapng_interface *interface =
        begin_frame(input, obsolete ? block_u16(block) : block_u32(block));
    if (!interface)
        return GO_ON;
    if (obsolete)
        cursor_skip(&block->body, sizeof(uint16_t));
    uint64_t high = block_u32(block);
    input->frame.time = frame_time(interface, high << 32 | block_u32(block));
    input->frame.captured = block_u32(block);
    input->frame.length = block_u32(block);
    return finish_frame(input, block);
}

/* It has no time stamp, and keeps that of the frame before. */
static enum block_result read_simple_packet(struct capture_input *input, struct block *block)
{
    struct frame *frame = &input->frame;
    const struct pcapng_interface *interface = begin_frame(input, 0);
    if (!interface)
        return GO_ON;
    frame->captured = frame->length = block_u32(block);
    if (interface->snap_length && frame->captured > interface->snap_length)
        frame->captured = interface->snap_length;
    return finish_frame(input, block);
}

/* Wireshark gives a frame number to some records that are not packets. */
static enum block_result count_record(struct capture_input *input, struct block *block)
{
    (void)block;
    input->frame.ref.number++;
    return GO_ON;
}

static const struct {
    enum block_type type;
    enum block_result (*read)(struct capture_input *input, struct block *block);
} block_readers[] = {
    {BLOCK_ENHANCED_PACKET, read_packet},
    {BLOCK_SIMPLE_PACKET, read_simple_packet},
    {BLOCK_OBSOLETE_PACKET, read_packet},
    {BLOCK_INTERFACE, read_interface},
    {BLOCK_SECTION, read_section},
    {BLOCK_JOURNAL, count_record},
    {BLOCK_CUSTOM, count_record},
    {BLOCK_CUSTOM_NO_COPY, count_record},
    {BLOCK_SYSDIG_EVENT, count_record},
    {BLOCK_SYSDIG_EVENT_V2, count_record},
    {BLOCK_SYSDIG_EVENT_V2_LARGE, count_record},
};

static bool read_byte_order(struct capture_input *input, const uint8_t *magic)
{
    struct section *section = input->state;
    section->little_endian = word_at(magic, true) == BYTE_ORDER_MAGIC;
    if (word_at(magic, section->little_endian) == BYTE_ORDER_MAGIC)
        return true;
    return input_fail(input, "the file is corrupt: a section header has no byte-order mark");
}

static bool next_frame(struct capture_input *input);

/* Simple packets that open a file take the first time stamp after them, lest they look ancient. */
static void look_ahead_for_time(struct capture_input *input)
{
    struct section *section = input->state;
    section->looked_ahead = true;
    struct pool *pool = pool_new(input->pool);
    struct section ahead = {section->little_endian, true, {0}};
    VEC_EACH (const struct pcapng_interface, interface, section->interfaces)
        VEC_PUSH(pool, ahead.interfaces, *interface);
    struct capture_input look_ahead = {.file = input->file,
                                       .frame.time = -1,
                                       .reporter = &(struct reporter){0},
                                       .lasting = pool,
                                       .pool = pool,
                                       .source =
                                           source_ahead(pool, input->source, LOOK_AHEAD_LIMIT),
                                       .state = &ahead};
    while (look_ahead.frame.time < 0 && next_frame(&look_ahead))
        continue;
    input->untimed = look_ahead.frame.time < 0;
    input->frame.time = input->untimed ? input->assumed_time : look_ahead.frame.time;
    pool_free(pool);
}

/* False at the end of the file, or after a report. The body is valid until the next block. */
static bool take_block(struct capture_input *input, struct block *block)
{
    const struct section *section = input->state;
    const uint8_t *bytes = source_peek(input->source, BLOCK_OVERHEAD);
    if (!bytes)
        return source_buffered(input->source) ? input_cut_off(input) : input_end(input);
    const size_t body_at = BLOCK_OVERHEAD - WORD;
    block->type = word_at(bytes, section->little_endian);
    if (block->type == BLOCK_SECTION && !read_byte_order(input, bytes + body_at))
        return false;
    block->little_endian = section->little_endian;
    uint32_t size = word_at(bytes + WORD, block->little_endian);
    if (size < BLOCK_OVERHEAD || size % WORD || size > BLOCK_LIMIT)
        return input_fail(input, "the file is corrupt: a block claims %" PRIu32 " bytes", size);
    if (block->type == BLOCK_SIMPLE_PACKET && !input->frame.time && !section->looked_ahead)
        look_ahead_for_time(input);
    bytes = source_peek(input->source, size);
    if (!bytes)
        return input_cut_off(input);
    if (word_at(bytes + size - WORD, block->little_endian) != size)
        return input_fail(input, "the file is corrupt: the two lengths of a block differ");
    source_consume(input->source, size);
    block->body = cursor_over(bytes + body_at, size - BLOCK_OVERHEAD, size - BLOCK_OVERHEAD);
    return true;
}

static enum block_result read_block(struct capture_input *input)
{
    struct block block = {0};
    if (!take_block(input, &block))
        return STOP;
    for (size_t row = 0; row < COUNT_OF(block_readers); row++)
        if (block_readers[row].type == block.type)
            return block_readers[row].read(input, &block);
    return GO_ON;
}

static bool recognizes(const uint8_t magic[MAGIC_SIZE])
{
    return word_at(magic, false) == BLOCK_SECTION;
}

static bool open_pcapng(struct capture_input *input)
{
    input->state = POOL_NEW(input->pool, struct section);
    return read_block(input) != STOP;
}

static bool next_frame(struct capture_input *input)
{
    enum block_result outcome = GO_ON;
    while (outcome == GO_ON)
        outcome = read_block(input);
    return outcome == GOT_FRAME;
}

const struct file_format pcapng_format = {"pcapng", recognizes, open_pcapng, next_frame};
