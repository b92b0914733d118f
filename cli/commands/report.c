/* report: one HTML file to send to a colleague. */
#include "cli/report/report.h"
#include "cli/picture/picture.h"

static enum exit_status run(struct invocation *invocation)
{
    if (invocation->out->terminal)
        die("cannot write an HTML report to a terminal; give -o report.html");
    struct session *session = session_new(invocation);
    struct report report = {session, diagnosis_new(session),
                            .event_section = event_section_new(session)};
    struct outage_scope scope = {.area =
                                     session->selection.has_area ? &session->selection.area : NULL};
    struct outage_tracker *tracker =
        outage_tracker_new(session->pool, session->db, &session->engine->settings, &scope);
    session_take_rest(session);
    event_section_finish(report.event_section);
    report.outages = outage_tracker_finish(tracker);
    timeline_free(outage_tracker_timeline(tracker));
    if (!session_finish(session))
        give_up_quietly();
    require_known_area(session);
    diagnosis_run(report.diagnosis);
    if (load_is_asked(invocation))
        report.loads = loads_given(session);
    /* Held back, so that a bad option found on the way leaves no half page. */
    struct out *page = out_to_memory(session->pool, invocation->out);
    write_report(page, &report);
    out_bytes(invocation->out, page->start, out_size(page));
    return STATUS_OK;
}

const struct command report_command = {
    .name = "report",
    .summary = "one HTML file: findings, a map, outages, changes, summary and audit",
    .description =
        "Writes one self-contained HTML page, which makes no network request. Its map can show "
        "each topology. The map needs Graphviz; the rest of the page does not. --around limits "
        "only the map. With --area, it lists only the outages of that area's routers.",
    .example = "ospfscope report -o report.html captures/mt-exclusion.pcap",
    .groups = {&selection_options, &focus_options, &drawn_load_options, &network_options,
               &file_output_options},
    .run = run,
};
