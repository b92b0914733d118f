/* export: the database as a small capture. */
#include <pcap/pcap.h>
#include <stdio.h>

#include "cli/query/lookup.h"
#include "libspf/export/snapshot.h"

enum { SNAP_LENGTH = 262144, MICROSECOND = 1000 };

static bool needs_nanoseconds(const struct snapshot *snapshot)
{
    VEC_EACH (const struct snapshot_frame, frame, snapshot->frames)
        if (frame->time % MICROSECOND)
            return true;
    return false;
}

/* libpcap writes to memory, so that `out` sees to the file and to its errors. */
static void write_pcap(struct out *out, const struct snapshot *snapshot)
{
    bool fine = needs_nanoseconds(snapshot);
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    pcap_t *handle = pcap_open_dead_with_tstamp_precision(
        DLT_EN10MB, SNAP_LENGTH, fine ? PCAP_TSTAMP_PRECISION_NANO : PCAP_TSTAMP_PRECISION_MICRO);
    pcap_dumper_t *dumper = stream && handle ? pcap_dump_fopen(handle, stream) : NULL;
    if (!dumper)
        die("out of memory");
    VEC_EACH (const struct snapshot_frame, frame, snapshot->frames) {
        struct pcap_pkthdr header = {
            .ts = {(time_t)(frame->time / SECOND),
                   (suseconds_t)(frame->time % SECOND / (fine ? 1 : MICROSECOND))},
            .caplen = (bpf_u_int32)frame->size,
            .len = (bpf_u_int32)frame->size};
        pcap_dump((u_char *)dumper, &header, frame->bytes);
    }
    if (pcap_dump_flush(dumper) != 0 || ferror(stream))
        die("out of memory");
    pcap_dump_close(dumper);
    pcap_close(handle);
    out_bytes(out, bytes, size);
    free(bytes);
}

static void say_contents(struct pool *pool, const struct snapshot *snapshot)
{
    struct out *text = out_to_memory(pool, NULL);
    out_count(text, snapshot->lsas, "LSA");
    out_text(text, ", ");
    out_count(text, snapshot->flushes, "flush");
    out_text(text, " and ");
    out_count(text, snapshot->hellos, "Hello");
    out_text(text, " in ");
    out_count(text, snapshot->frames.count, "packet");
    if (VEC_LAST(snapshot->frames)->time < SECOND)
        say_note("exported %s", out_string(text));
    else
        say_note("exported %s, as of %s UTC", out_string(text),
                 time_text(VEC_LAST(snapshot->frames)->time, 0).text);
}

static enum exit_status run(struct invocation *invocation)
{
    if (invocation->out->terminal)
        die("cannot write a capture to a terminal; give -o FILE, or use a pipe");
    struct session *session = session_new(invocation);
    session_load(session);
    require_known_area(session);
    session_warn_of_gaps(session);
    const struct input_selection *selection = &session->selection;
    struct snapshot snapshot =
        snapshot_of(session->pool, session->db, selection->has_area ? &selection->area : NULL);
    write_pcap(invocation->out, &snapshot);
    if (!invocation->input_failed)
        say_contents(session->pool, &snapshot);
    return STATUS_OK;
}

const struct command export_command = {
    .name = "export",
    .summary = "the database as a small capture",
    .description = "Writes the current LSAs, the flushed LSAs and each interface's last Hello as a "
                   "pcap file, without authentication data. The file gives the same routes as the "
                   "original. Several exports can be read together, like any captures.",
    .example = "ospfscope export -o small.pcap captures/multi-area-v2.pcapng\n"
               "ospfscope export --at +60 -o before.pcap captures/events.pcap",
    .groups = {&selection_options, &database_options, &file_output_options},
    .run = run,
};
