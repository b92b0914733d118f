/* pcap files, through libpcap. */
#include <pcap/pcap.h>
#include <string.h>

#include "libparse/base/cursor.h"
#include "libparse/capture/input.h"

enum { HEADER_SIZE = 24, SNAP_LENGTH_AT = 16, LINK_TYPE_AT = 20, BIG_ENDIAN_FIRST_BYTE = 0xA1 };

#define KUZNETZOV_MAGIC 0xA1B2CD34U

/* Microseconds, nanoseconds, and Kuznetzov's longer records. */
static const uint32_t magics[] = {0xA1B2C3D4, 0xA1B23C4D, KUZNETZOV_MAGIC};

struct pcap_state {
    uint8_t header[HEADER_SIZE];
    FILE *stream;
    pcap_t *handle; /* once there, it owns the stream */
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

static void release(void *resource)
{
    struct pcap_state *state = resource;
    if (state->handle)
        pcap_close(state->handle);
    else if (state->stream)
        (void)fclose(state->stream);
}

/* libpcap would give the platform's DLT_ number. The bits above these 16 describe the FCS. */
static uint16_t link_type(const uint8_t *header)
{
    struct cursor in = cursor_over(header + LINK_TYPE_AT, sizeof(uint32_t), sizeof(uint32_t));
    uint32_t value = take_u32(&in);
    return (uint16_t)(header[0] == BIG_ENDIAN_FIRST_BYTE ? value : __builtin_bswap32(value));
}

static bool open_pcap(struct capture_input *input)
{
    uint8_t *header = source_peek(input->source, HEADER_SIZE);
    if (!header)
        return input_cut_off(input);
    input->frame.link_type = link_type(header);
    /* libpcap cuts frames to the stated snap length, which some writers get wrong. 0 is none. */
    memset(header + SNAP_LENGTH_AT, 0, sizeof(uint32_t));

    struct pcap_state *state = POOL_NEW(input->pool, struct pcap_state);
    input->state = state;
    memcpy(state->header, header, HEADER_SIZE);
    pool_on_free(input->pool, release, state);
    state->stream = source_stream(input->source);
    if (!state->stream)
        pool_refuse(input->pool, "out of memory");
    char error[PCAP_ERRBUF_SIZE] = "";
    state->handle =
        pcap_fopen_offline_with_tstamp_precision(state->stream, PCAP_TSTAMP_PRECISION_NANO, error);
    if (!state->handle)
        return input_fail(input, "the pcap header is unusable: %s", error);
    input->file.interfaces = 1;
    return true;
}

/* Where files were joined with cat, the next one's header reads as a record with no bytes. */
static bool is_file_header(const struct pcap_pkthdr *record)
{
    uint32_t seconds = (uint32_t)record->ts.tv_sec;
    return !record->caplen && !record->len && recognizes((const uint8_t *)&seconds);
}

static bool join_next_file(struct capture_input *input, const struct pcap_pkthdr *record)
{
    struct pcap_state *state = input->state;
    struct cursor in = cursor_over(state->header, MAGIC_SIZE, MAGIC_SIZE);
    uint32_t magic = take_u32(&in);
    if (state->header[0] != BIG_ENDIAN_FIRST_BYTE)
        magic = __builtin_bswap32(magic);
    if ((uint32_t)record->ts.tv_sec != magic || magic == KUZNETZOV_MAGIC)
        return input_fail(input, "another kind of pcap file is appended; name the two apart");
    if (fread(state->header + SNAP_LENGTH_AT, HEADER_SIZE - SNAP_LENGTH_AT, 1, state->stream) != 1)
        return input_cut_off(input);
    input->frame.link_type = link_type(state->header);
    return true;
}

static bool next_frame(struct capture_input *input)
{
    const struct pcap_state *state = input->state;
    struct frame *frame = &input->frame;
    struct pcap_pkthdr *record = NULL;
    int status = 0;
    while ((status = pcap_next_ex(state->handle, &record, &frame->bytes)) == 1 &&
           is_file_header(record))
        if (!join_next_file(input, record))
            return false;
    if (status == PCAP_ERROR_BREAK)
        return input_end(input);
    if (status != 1 && input->source->ended)
        return input_cut_off(input);
    if (status != 1)
        return input_fail(input, "the file is corrupt: %s", pcap_geterr(state->handle));
    frame->ref.number++;
    /* The file's seconds are unsigned, and some versions of libpcap extend their sign. */
    frame->time = clamped_time((uint32_t)record->ts.tv_sec, (uint32_t)record->ts.tv_usec);
    frame->captured = record->caplen;
    frame->length = record->len;
    return true;
}

const struct file_format pcap_format = {"pcap", recognizes, open_pcap, next_frame};
