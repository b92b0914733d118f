/* summary: what is in the capture, how complete it is, and what to run next. */
#include "cli/summary/summary.h"
#include "libspf/analysis/domains/parts.h"

static void write_text(struct out *out, const struct diagnosis *diagnosis)
{
    const struct session *session = diagnosis->session;
    summarize_capture(out, session);
    summarize_domains(out, session);
    VEC_EACH (const struct network, network, session->engine->networks)
        summarize_network(out, network->model);
    if (!session->engine->networks.count)
        return;
    summarize_next_steps(out, session);
    summarize_findings(out, diagnosis);
}

static void write_json(struct out *out, const struct diagnosis *diagnosis)
{
    const struct session *session = diagnosis->session;
    json_t *object = json_object(), *instances = json_array();
    summarize_capture_json(object, session);
    VEC_EACH (const struct network, network, session->engine->networks)
        json_push(instances, summarize_network_json(network->model));
    json_put(object, "instances", instances);
    json_put(object, "domains", summarize_domains_json(session));
    json_put(object, "findings", summarize_findings_json(diagnosis));
    json_emit_with_times(out, object);
}

static enum exit_status run(struct invocation *invocation)
{
    struct out *out = invocation->out;
    struct session *session = session_new(invocation);
    session->shows_domains = true;
    struct diagnosis *diagnosis = diagnosis_new(session);
    bool has_ospf = session_read(session);
    VEC_EACH (const struct network, network, session->engine->networks)
        domains_add_parts(session->pool, &session->domains, session->circuits, network->captured);
    diagnosis_run(diagnosis);
    if (reader_counts(session->reader)->frames || session->input->printouts->files)
        (out->format == FORMAT_JSON ? write_json : write_text)(out, diagnosis);
    session_advise_on_printouts(session);
    return has_ospf ? STATUS_OK : STATUS_TROUBLE;
}

const struct command summary_command = {
    .name = "summary",
    .summary = "what is in a capture, and what to run next (the default)",
    .description =
        "Shows what the files contain and what was skipped. For each OSPF instance, it shows how "
        "complete the database is, the areas, the routers and the inferred settings. It ends with "
        "useful commands for this input, and the worst findings of 'check'.",
    .example = "ospfscope captures/mt-v2.pcap\n"
               "ospfscope summary --json captures/multi-area-v3.pcapng",
    .groups = {&instance_options, &network_options, &json_output_options},
    .run = run,
};
