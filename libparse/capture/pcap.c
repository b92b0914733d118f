/* pcap files. Each record is read in place, in the buffer of its source. */
#include <inttypes.h>
#include <string.h>

#include "libparse/base/cursor.h"
#include "libparse/capture/foreign.h"
#include "libparse/capture/input.h"

enum { HEADER_SIZE = 24, VERSION_AT = 4, LINK_TYPE_AT = 20, BIG_ENDIAN_FIRST_BYTE = 0xA1 };
enum { RECORD_SIZE = 16, KUZNETZOV_RECORD_SIZE = 24, LONGEST_FRAME = 262144 };

#define NANOSECOND_MAGIC 0xA1B23C4DU
#define KUZNETZOV_MAGIC 0xA1B2CD34U

/* Microseconds, nanoseconds, and Kuznetzov's longer records. */
static const uint32_t magics[] = {0xA1B2C3D4, NANOSECOND_MAGIC, KUZNETZOV_MAGIC};

struct pcap_state {
    uint32_t magic;
    uint32_t tick; /* in nanoseconds */
    size_t record_size;
    bool big_endian;
    bool lengths_may_be_swapped; /* before version 2.4 */
};

struct pcap_record {
    uint32_t seconds, ticks, captured, length;
};

static bool recognizes(const uint8_t magic[MAGIC_SIZE])
{
    struct cursor in = cursor_over(magic, MAGIC_SIZE, MAGIC_SIZE);
    uint32_t value = take_u32(&in);
    for (size_t row = 0; row < COUNT_OF(magics); row++)
        if (value == magics[row] || value == __builtin_bswap32(magics[row]))
            return true;
    return false;
}

static inline uint32_t read_word(const uint8_t *bytes, bool big_endian)
{
    struct cursor in = cursor_over(bytes, sizeof(uint32_t), sizeof(uint32_t));
    uint32_t value = take_u32(&in);
    return big_endian ? value : __builtin_bswap32(value);
}

static uint32_t word_at(const uint8_t *header, size_t offset)
{
    return read_word(header + offset, header[0] == BIG_ENDIAN_FIRST_BYTE);
}

/* The bits above these 16 describe the FCS. */
static uint16_t link_type(const uint8_t *header)
{
    return (uint16_t)word_at(header, LINK_TYPE_AT);
}

/* How many of the first records look sound, if each has a header of `record_size` bytes. */
static size_t sound_records(const uint8_t *file, size_t size, size_t record_size)
{
    enum { ENOUGH = 4, YEAR = 365 * 86400 };
    size_t count = 0;
    for (size_t at = HEADER_SIZE; count < ENOUGH && at + record_size <= size; count++) {
        int64_t since_first = (int64_t)word_at(file, at) - word_at(file, HEADER_SIZE);
        uint32_t captured = word_at(file, at + 8), length = word_at(file, at + 12);
        if (since_first < -YEAR || since_first > YEAR || !captured || captured > length ||
            length > LONGEST_FRAME)
            break;
        at += record_size + captured;
    }
    return count;
}

/*
 * Nokia, Red Hat 6.1 and SuSE 6.3 wrote longer records under a magic number that was in use, and
 * AIX wrote interface types for link types. Only the bytes at hand count, so that no pipe waits.
 */
static bool is_old_dialect(const uint8_t *file, size_t size)
{
    enum { VERSION_2_2 = 0x00020002, IFT_ETHER = 6, IFT_TOKEN_RING = 9 };
    enum { LONGEST_RECORD = 28 };
    if (file[VERSION_AT] + file[VERSION_AT + 1] == 1) /* version 1, in either byte order */
        return true;
    if (word_at(file, VERSION_AT) == VERSION_2_2)
        return link_type(file) == IFT_ETHER || link_type(file) == IFT_TOKEN_RING;
    size_t usual = word_at(file, 0) == KUZNETZOV_MAGIC ? KUZNETZOV_RECORD_SIZE : RECORD_SIZE;
    if (sound_records(file, size, usual) != 1)
        return false;
    for (size_t other = usual + sizeof(uint32_t); other <= LONGEST_RECORD;
         other += sizeof(uint32_t))
        if (sound_records(file, size, other) > 1)
            return true;
    return false;
}

/* The stated snap length is not used, since some writers get it wrong. */
static bool open_pcap(struct capture_input *input)
{
    enum { MAJOR = 2, LATEST_MINOR = 4, DG_UX_MAJOR = 543 };
    const uint8_t *header = source_peek(input->source, HEADER_SIZE);
    if (!header)
        return input_cut_off(input);
    if (is_old_dialect(header, source_buffered(input->source)))
        return input_fail(input, "this is an old dialect of pcap; " EDITCAP);
    bool big_endian = header[0] == BIG_ENDIAN_FIRST_BYTE;
    uint32_t magic = word_at(header, 0), version = word_at(header, VERSION_AT);
    unsigned major = (uint16_t)(big_endian ? version >> 16 : version);
    unsigned minor = (uint16_t)(big_endian ? version : version >> 16);
    if (!(major == MAJOR && minor <= LATEST_MINOR) && !(major == DG_UX_MAJOR && !minor))
        return input_fail(input, "the pcap header is unusable: version %u.%u is unknown", major,
                          minor);
    struct pcap_state state = {.magic = magic,
                               .tick = magic == NANOSECOND_MAGIC ? 1 : 1000,
                               .record_size =
                                   magic == KUZNETZOV_MAGIC ? KUZNETZOV_RECORD_SIZE : RECORD_SIZE,
                               .big_endian = big_endian,
                               .lengths_may_be_swapped = minor < LATEST_MINOR};
    input->state = pool_copy(input->pool, &state, sizeof state);
    input->frame.link_type = link_type(header);
    input->frame.big_endian = big_endian;
    input->file.interfaces = 1;
    source_consume(input->source, HEADER_SIZE);
    return true;
}

static inline struct pcap_record read_record(const struct pcap_state *state, const uint8_t *bytes)
{
    bool order = state->big_endian;
    struct pcap_record record = {read_word(bytes, order), read_word(bytes + 4, order),
                                 read_word(bytes + 8, order), read_word(bytes + 12, order)};
    if (state->lengths_may_be_swapped && record.captured > record.length)
        return (struct pcap_record){record.seconds, record.ticks, record.length, record.captured};
    return record;
}

/* Where files were joined with cat, the next one's header reads as a record with no bytes. */
static bool is_file_header(const struct pcap_record *record)
{
    return !record->captured && !record->length && recognizes((const uint8_t *)&record->seconds);
}

static bool join_next_file(struct capture_input *input, const struct pcap_record *record)
{
    const struct pcap_state *state = input->state;
    if (record->seconds != state->magic || state->magic == KUZNETZOV_MAGIC)
        return input_fail(input,
                          "another kind of pcap file is appended; give the two as separate files");
    const uint8_t *header = source_peek(input->source, HEADER_SIZE);
    if (!header)
        return input_cut_off(input);
    input->frame.link_type = link_type(header);
    source_consume(input->source, HEADER_SIZE);
    return true;
}

static bool next_frame(struct capture_input *input)
{
    const struct pcap_state *state = input->state;
    struct source *source = input->source;
    struct pcap_record record;
    do {
        const uint8_t *start = source_peek(source, state->record_size);
        if (!start)
            return source_buffered(source) ? input_cut_off(input) : input_end(input);
        record = read_record(state, start);
    } while (is_file_header(&record) && join_next_file(input, &record));
    if (is_file_header(&record))
        return false;
    if (record.captured > LONGEST_FRAME)
        return input_fail(input, "the file is corrupt: a frame claims %" PRIu32 " bytes",
                          record.captured);
    const uint8_t *bytes = source_peek(source, state->record_size + record.captured);
    if (!bytes)
        return input_cut_off(input);
    source_consume(source, state->record_size + record.captured);
    struct frame *frame = &input->frame;
    frame->ref.number++;
    frame->time = clamped_time(record.seconds, record.ticks * state->tick);
    frame->bytes = bytes + state->record_size;
    frame->captured = record.captured;
    frame->length = record.length;
    return true;
}

const struct file_format pcap_format = {"pcap", recognizes, open_pcap, next_frame};
