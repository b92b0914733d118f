#include "cli/summary/summary.h"
#include "libspf/analysis/inventory.h"

enum { LISTED_FILES = 6 };

static const struct {
    const char *key, *noun;
} fault_names[PROBLEM_KINDS] = {
    [PROBLEM_UNREADABLE_FILE] = {"unreadable_file", "unreadable file"},
    [PROBLEM_DAMAGED_FILE] = {"damaged_file", "damaged file"},
    [PROBLEM_MALFORMED_PACKET] = {"malformed_packet", "malformed packet"},
    [PROBLEM_PACKET_CHECKSUM] = {"packet_checksum", "bad packet checksum"},
    [PROBLEM_MALFORMED_LSA] = {"malformed_lsa", "malformed LSA"},
    [PROBLEM_LSA_CHECKSUM] = {"lsa_checksum", "bad LSA checksum"},
    [PROBLEM_ODDITY] = {"irregular", "irregular field"},
    [PROBLEM_UNREADABLE_TEXT] = {"unreadable_text", "truncated or garbled LSA"},
};

static const struct {
    const char *key, *words;
} auth_names[AUTH_STATUSES] = {
    [AUTH_UNCHECKED] = {"none", "without authentication"},
    [AUTH_GOOD] = {"good", "verified"},
    [AUTH_BAD] = {"bad", "failed and not used"},
    [AUTH_NO_KEY] = {"no_key", "with no key to try"},
    [AUTH_CUT] = {"unknown", "truncated before the digest"},
    [AUTH_UNKNOWN_ALGORITHM] = {"cannot_verify", "that ospfscope cannot verify"},
};

static void add_tally(struct out *text, uint64_t count, const char *words)
{
    if (!count)
        return;
    out_grouped(fact_item(text), count);
    out_char(text, ' ');
    out_text(text, words);
}

static void describe_file(struct out *text, const struct capture_file *file)
{
    out_untrusted(text, input_name(file->path));
    if (!file->format) {
        out_text(text, ": unreadable");
        return;
    }
    out_printf(text, ": %s%s%s", file->format, file->compression ? " in " : "",
               file->compression ? file->compression : "");
    if (!file->is_printout)
        out_count(fact_item(text), file->frames, "frame");
    if (file->interfaces > 1) {
        out_text(text, " on ");
        out_count(text, file->interfaces, "interface");
    }
    out_text(text, file->damaged ? ", cut short or damaged" : "");
}

static void write_files(struct out *out, const struct session *session)
{
    const struct capture *capture = reader_capture(session->reader);
    size_t count = capture_file_count(capture);
    struct out *text = fact_begin(out);
    for (size_t i = 0; i < count && count <= LISTED_FILES; i++) {
        out_text(text, i ? "\n" : "");
        describe_file(text, capture_file(capture, i));
    }
    if (count > LISTED_FILES) {
        out_count(text, count, "file");
        if (session->input->printouts->files < count)
            out_count(fact_item(text), reader_counts(session->reader)->frames, "frame");
    }
    fact_end(out, count > 1 ? "Files" : "File", STYLE_NAME, text);
}

static void write_time(struct out *out, const struct traffic *traffic)
{
    const int64_t day = SECOND * 24 * 60 * 60;
    struct out *text = fact_begin(out);
    bool same_day = traffic->first_time / day == traffic->last_time / day;
    out_printf(text, "%s to %s UTC (%s)", time_text(traffic->first_time, 0).text,
               (same_day ? clock_text : time_text)(traffic->last_time, 0).text,
               duration_text(traffic->last_time - traffic->first_time).text);
    fact_end(out, "Time", STYLE_NAME, text);
}

/* Those that the selection let in, and that the database could not take. */
static uint64_t unusable_packets(const struct session *session, const struct traffic *traffic)
{
    uint64_t rest = reader_counts(session->reader)->packets - session->packets_too_late -
                    session->packets_not_selected;
    for (size_t type = 0; type < PACKET_TYPES; type++)
        rest -= traffic->packets[type];
    return rest;
}

static void write_packets(struct out *out, const struct session *session,
                          const struct traffic *traffic)
{
    uint64_t packets = reader_counts(session->reader)->packets;
    struct out *text = fact_begin(out);
    out_count(text, packets, "packet");
    out_text(text, packets ? ": " : "");
    for (unsigned type = PACKET_HELLO; type <= PACKET_ACK; type++)
        add_tally(text, traffic->packets[type], packet_type_name((uint8_t)type));
    add_tally(text, session->packets_too_late, "after --at");
    add_tally(text, session->packets_not_selected, "not selected");
    add_tally(text, unusable_packets(session, traffic), "unusable");
    fact_end(out, "OSPF", STYLE_NAME, text);
}

static void write_skipped(struct out *out, const struct reader_counts *counts)
{
    struct out *text = fact_begin(out);
    if (counts->frames > counts->packets) {
        out_count(text, counts->frames - counts->packets, "frame");
        out_text(text, ": ");
    }
    for (enum skip_reason reason = SKIP_NONE + 1; reason < SKIP_REASONS; reason++)
        add_tally(text, counts->skipped[reason], skip_reason_text(reason));
    fact_end(out, "Skipped", STYLE_NAME, text);
}

static void write_faults(struct out *out, const struct session *session)
{
    const struct reader_counts *counts = reader_counts(session->reader);
    struct out *text = fact_begin(out);
    for (size_t kind = 0; kind < PROBLEM_KINDS; kind++)
        if (fault_names[kind].noun && session->input->problems.counts[kind])
            out_count(fact_item(text), session->input->problems.counts[kind],
                      fault_names[kind].noun);
    if (counts->cut_packets) {
        out_count(fact_item(text), counts->cut_packets, "packet");
        out_printf(text, " cut by a snap length of %zu", counts->snap_length);
    }
    if (counts->cut_lsas) {
        out_text(text, ", losing ");
        out_count(text, counts->cut_lsas, "LSA");
    }
    fact_end(out, "Faults", STYLE_WARNING, text);
}

static void write_authentication(struct out *out, const struct reader_counts *counts)
{
    struct out *text = fact_begin(out);
    for (size_t i = 1; i <= AUTH_STATUSES; i++)
        add_tally(text, counts->authentication[i % AUTH_STATUSES],
                  auth_names[i % AUTH_STATUSES].words);
    fact_end(out, "Keys", counts->authentication[AUTH_BAD] ? STYLE_ERROR : STYLE_NAME, text);
}

static bool has_times(const struct session *session)
{
    for (size_t i = 0; i < session->db->instances.count; i++)
        if (map_count(&session->db->instances.at[i]->senders))
            return true;
    return session->db->instances.count && !session->input->printouts->files;
}

void summarize_capture(struct out *out, const struct session *session)
{
    const struct printouts *printouts = session->input->printouts;
    bool has_frames = reader_counts(session->reader)->frames;
    struct traffic traffic = traffic_of(session->db);
    out_styled(out, STYLE_HEADING,
               !printouts->files ? "Capture"
               : has_frames      ? "Capture and printout"
                                 : "Printout");
    out_char(out, '\n');
    write_files(out, session);
    summarize_printouts(out, printouts);
    if (has_times(session))
        write_time(out, &traffic);
    if (has_frames)
        write_packets(out, session, &traffic);
    write_skipped(out, reader_counts(session->reader));
    write_faults(out, session);
    write_authentication(out, reader_counts(session->reader));
}

static json_t *files_json(const struct capture *capture)
{
    json_t *files = json_array();
    for (size_t i = 0; i < capture_file_count(capture); i++) {
        const struct capture_file *file = capture_file(capture, i);
        json_t *object = json_object();
        json_put(object, "path", json_text(file->path));
        if (file->format)
            json_put(object, "format", json_text(file->format));
        if (file->compression)
            json_put(object, "compression", json_text(file->compression));
        json_put(object, "frames", json_unsigned(file->frames));
        json_put(object, "interfaces", json_unsigned(file->interfaces));
        json_put(object, "damaged", json_boolean(file->damaged));
        json_push(files, object);
    }
    return files;
}

static json_t *add_object(json_t *object, const char *key)
{
    json_t *inner = json_object();
    json_put(object, key, inner);
    return inner;
}

static void put_tally(json_t *object, const char *key, uint64_t count)
{
    if (key && count)
        json_put(object, key, json_unsigned(count));
}

void summarize_capture_json(json_t *object, const struct session *session)
{
    const struct reader_counts *counts = reader_counts(session->reader);
    struct traffic traffic = traffic_of(session->db);
    json_put(object, "files", files_json(reader_capture(session->reader)));
    json_put(object, "frames", json_unsigned(counts->frames));
    json_put(object, "packets", json_unsigned(counts->packets));
    summarize_printouts_json(object, session->input);
    if (has_times(session)) {
        json_put(object, "first_time", json_time(traffic.first_time));
        json_put(object, "last_time", json_time(traffic.last_time));
    }
    json_t *types = add_object(object, "packet_types");
    for (unsigned type = PACKET_HELLO; type <= PACKET_ACK; type++)
        json_put(types, packet_type_name((uint8_t)type), json_unsigned(traffic.packets[type]));
    json_t *skipped = add_object(object, "skipped");
    for (enum skip_reason reason = SKIP_NONE + 1; reason < SKIP_REASONS; reason++)
        put_tally(skipped, skip_reason_name(reason), counts->skipped[reason]);
    json_t *faults = add_object(object, "faults");
    for (size_t kind = 0; kind < PROBLEM_KINDS; kind++)
        put_tally(faults, fault_names[kind].key, session->input->problems.counts[kind]);
    put_tally(faults, "cut_packet", counts->cut_packets);
    put_tally(faults, "cut_lsa", counts->cut_lsas);
    if (!session->invocation->keys)
        return;
    json_t *verdicts = add_object(object, "authentication");
    for (size_t status = 0; status < AUTH_STATUSES; status++)
        json_put(verdicts, auth_names[status].key, json_unsigned(counts->authentication[status]));
}
