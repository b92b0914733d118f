/* audit: how far a multi-topology migration has come, and what blocks the next step. */
#include "cli/answers/audit_page.h"
#include "cli/answers/doubt.h"
#include "cli/output/table.h"
#include "cli/progress.h"
#include "cli/query/edits.h"
#include "cli/query/gate.h"
#include "libspf/analysis/inventory.h"

enum { ROWS_SHOWN = 20, SHOWN_OF_A_CODE = 5 };

struct area_page {
    const struct area_audit *audit;
    const struct migration *migration; /* NULL without --before */
};

struct audit_run {
    struct invocation *invocation;
    struct diagnosis *now, *before; /* the latter may be NULL */
    VEC(struct area_page) pages;
};

static struct diagnosis *load(struct session *session)
{
    struct diagnosis *diagnosis = diagnosis_new(session);
    session_load(session);
    return diagnosis;
}

/* What-if options change the later side alone. */
static void load_sides(struct audit_run *job, const struct gate *gate)
{
    struct invocation *invocation = job->invocation;
    struct text_list old = option_list(invocation, "before");
    struct text_list new = {invocation->files.at, invocation->files.count};
    struct moment since = require_moment("since", option_text(invocation, "since"));
    bool same_time = !old.count && since.kind == MOMENT_NONE;
    if (option_flag(invocation, "at") && option_flag(invocation, "until"))
        die("--at and --until both give the later time; choose one");
    if (gate->no_loss && same_time && !edits_given(invocation))
        die("--no-loss needs something to compare with: --before OLD, --since TIME or a what-if "
            "option");
    if (!old.count && (!same_time || gate->no_loss))
        old = new;
    if (reads_a_pipe(old) && reads_a_pipe(new))
        die("standard input cannot be read twice; save it to a file");
    struct session *later = session_new(invocation);
    if (option_flag(invocation, "until"))
        later->at = require_moment("until", option_text(invocation, "until"));
    struct moment until = later->at;
    job->now = load(later);
    require_known_area(later);
    if (!old.count)
        return;
    struct session *earlier = session_of_files(invocation, old.at, old.count);
    earlier->at = same_time ? until : since;
    earlier->ignores_edits = true;
    job->before = load(earlier);
    if (old.at == new.at && traffic_of(earlier->db).last_time > traffic_of(later->db).last_time)
        die("--since must be earlier than --until or --at");
}

/* The topology need only be on one side. */
static void choose_topologies(struct audit_run *job)
{
    const char *text = option_text(job->invocation, "topology");
    if (!text)
        return;
    job->now->topologies = parse_topology("topology", text);
    for (size_t i = 0; job->before && i < job->before->session->engine->networks.count; i++)
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            if (chooses_topology(&job->now->topologies,
                                 job->before->session->engine->networks.at[i].model, id))
                return;
    require_topology(job->now->session, "topology", text);
}

static void narrow_migration(struct migration *migration, const struct model *model,
                             const struct topology_choice *choice)
{
    size_t kept = 0;
    VEC_EACH (const struct topology_change, change, migration->topologies)
        if (chooses_topology(choice, change->exists ? model : migration->before->model, change->id))
            migration->topologies.at[kept++] = *change;
    migration->topologies.count = kept;
}

static void narrow_audit(struct area_audit *audit, const struct topology_choice *choice)
{
    if (choice->all)
        return;
    size_t at = 0;
    while (at < audit->topologies.count &&
           !chooses_topology(choice, audit->model, audit->topologies.at[at].id))
        at++;
    audit->topologies.count = at < audit->topologies.count;
    if (!audit->topologies.count)
        return;
    audit->topologies.at[0] = audit->topologies.at[at];
    VEC_EACH (struct audit_router, router, audit->routers)
        router->memberships += at;
}

static void add_pages(struct audit_run *job, const struct model *model)
{
    const struct session *session = job->now->session;
    const uint32_t *only = session->selection.has_area ? &session->selection.area : NULL;
    struct audit chosen = audit_area(session->pool, model, job->now->watch, only);
    struct migration *migrations = NULL;
    if (job->before) {
        const struct network *old =
            session_network(job->before->session, model->version, model->instance_id);
        struct audit earlier =
            old ? audit_model(session->pool, old->model, job->before->watch) : (struct audit){0};
        progress_stage("comparing routes", "table", migration_tables(&earlier, &chosen));
        migrations = migrations_between(session->pool, &earlier, &chosen,
                                        (struct migration_request){session->jobs, progress_add});
    }
    for (size_t i = 0; i < chosen.count; i++) {
        narrow_audit(&chosen.at[i], &job->now->topologies);
        if (migrations)
            narrow_migration(&migrations[i], model, &job->now->topologies);
        VEC_PUSH(session->pool, job->pages,
                 (struct area_page){&chosen.at[i], migrations ? &migrations[i] : NULL});
    }
}

/* All that CSV has, and in text the top of a page of several areas. */
static void write_overview(const struct audit_run *job)
{
    static const struct column columns[] = {
        {"version", "OSPF", 0},
        {"instance", NULL, COLUMN_DATA_ONLY},
        {"area", "Area", 0},
        {"stage", "Stage", 0},
        {"ready", "Ready", 0},
        {"routers", "Routers", COLUMN_RIGHT},
        {"capable", "Capable", COLUMN_RIGHT},
        {"switched", "Switched", COLUMN_RIGHT},
        {"blockers", NULL, COLUMN_DATA_ONLY},
        {"uncertain", "", 0},
    };
    struct out *out = job->invocation->out;
    struct table *table = table_new(out, columns, COUNT_OF(columns));
    VEC_EACH (const struct area_page, page, job->pages) {
        const struct area_audit *audit = page->audit;
        cell_custom(table,
                    out->format == FORMAT_TEXT ? instance_text(audit->model).text
                                               : number_text(audit->model->version).text,
                    NULL);
        cell_number(table, audit->model->instance_id);
        cell_area(table, audit->area->id);
        cell_text(table, stage_name(audit->stage));
        cell_style(table, audit->ready ? STYLE_GOOD : STYLE_WARNING);
        cell_boolean(table, audit->ready);
        cell_number(table, audit->routers.count);
        cell_number(table, audit->capable);
        cell_number(table, audit->in_mode);
        cell_ids(table, audit->blockers.at, audit->blockers.count);
        cell_doubt(table, audit->doubt);
        table_end_row(table);
    }
    table_finish(table);
}

/* The page is read apart from the command that made it. */
static void write_source(struct out *out, const char *lead, const struct session *session)
{
    const struct capture_options *capture = &session->input->options.capture;
    out_text(out, lead);
    out_untrusted(out, capture->paths[0]);
    if (capture->path_count > 1) {
        out_text(out, " and ");
        out_count(out, capture->path_count - 1, "more file");
    }
    if (!session->ignores_edits && edits_given(session->invocation))
        out_text(out, " with the what-if");
    if (!reader_counts(session->reader)->packets) {
        out_char(out, '\n');
        return;
    }
    out_text(out, ", as of ");
    out_time(out, traffic_of(session->db).last_time, 0);
    out_text(out, " UTC\n");
}

static void write_text(const struct audit_run *job)
{
    struct out *out = job->invocation->out;
    const struct diagnosis *now = job->now;
    bool verbose = option_flag(job->invocation, "verbose");
    write_source(out, "Audit of ", now->session);
    if (job->before)
        write_source(out, "Compared with ", job->before->session);
    out_char(out, '\n');
    if (job->pages.count > 1) {
        write_overview(job);
        out_char(out, '\n');
    }
    VEC_EACH (const struct area_page, page, job->pages) {
        out_area_audit(out, page->audit, page->migration, verbose ? SIZE_MAX : ROWS_SHOWN);
        out_char(out, '\n');
    }
    out_styled(out, STYLE_HEADING, "Checks of topologies, exclusion mode and forwarding: ");
    out_findings_tally(out, &now->findings);
    out_text(out, now->findings.count ? "\n\n" : "\n");
    out_findings(out, &now->findings, &now->setting, verbose ? SIZE_MAX : SHOWN_OF_A_CODE);
}

static void write_json(const struct audit_run *job, const struct area_page *page)
{
    const struct diagnosis *now = job->now;
    const struct area_audit *audit = page->audit;
    json_t *object = json_area_audit(audit, page->migration), *findings = json_array();
    for (size_t i = 0; i < now->findings.count; i++) {
        const struct finding *finding = now->findings.at[i];
        if (finding->version == audit->model->version &&
            finding->instance == audit->model->instance_id &&
            finding_concerns_area(finding, audit->area->id))
            json_push(findings, json_finding(now->session->pool, finding, &now->setting));
    }
    json_put(object, "findings", findings);
    json_emit(job->invocation->out, object);
}

static bool is_audited(const struct audit_run *job, const struct model *old, uint32_t area)
{
    VEC_EACH (const struct area_page, page, job->pages)
        if (page->audit->model->version == old->version &&
            page->audit->model->instance_id == old->instance_id && page->audit->area->id == area)
            return true;
    return false;
}

/* True if there are any. */
static bool warn_of_lost_areas(const struct audit_run *job)
{
    bool any = false;
    VEC_EACH (const struct network, old, job->before->session->engine->networks) {
        VEC_EACH (const struct area, area, old->model->areas) {
            if (!selects_area(&job->now->session->selection, area->id) || !area->nodes.count ||
                is_audited(job, old->model, area->id))
                continue;
            any = true;
            say_warning("%s, %s is only in the earlier capture", instance_text(old->model).text,
                        area_words(area->id).text);
        }
    }
    return any;
}

static bool passes_gate(const struct audit_run *job, const struct gate *gate)
{
    bool passes = job->pages.count || (gate->required == STAGES && !gate->no_loss);
    bool compared = false;
    if (job->before && warn_of_lost_areas(job) && gate->no_loss)
        passes = false;
    VEC_EACH (const struct area_page, page, job->pages) {
        passes &= gate_passes_area(gate, page->audit, page->migration, &job->now->findings);
        compared |= page->migration && page->migration->before;
    }
    if (gate->no_loss && !compared) {
        say_warning("the earlier and the later network have no area in common, so --no-loss has "
                    "nothing to compare");
        passes = false;
    }
    return passes && gate_passes_findings(gate, &job->now->findings);
}

static enum exit_status run(struct invocation *invocation)
{
    struct gate gate = gate_given(invocation);
    struct audit_run job = {.invocation = invocation};
    load_sides(&job, &gate);
    choose_topologies(&job);
    struct session *session = job.now->session;
    audit_checks(session->pool, &job.now->options.only);
    diagnosis_run(job.now);
    VEC_EACH (const struct network, network, session->engine->networks)
        add_pages(&job, network->model);
    if (!job.pages.count)
        say_warning(
            "no router is known from a Hello or a router-LSA, so there is no area to audit");
    if (invocation->out->format == FORMAT_TEXT)
        write_text(&job);
    else if (invocation->out->format == FORMAT_CSV)
        write_overview(&job);
    else
        VEC_EACH (const struct area_page, page, job.pages)
            write_json(&job, page);
    out_flush(invocation->out);
    return passes_gate(&job, &gate) ? STATUS_OK : STATUS_BAD_NEWS;
}

static const struct option_spec options[] = {
    {"before", 0, "OLD", "add what changed since this earlier capture", true},
    {"since", 0, "TIME", "add what changed since this earlier time", false},
    {"until", 0, "TIME", "the later time; the same as --at (default: the end)", false},
    {"no-loss", 0, NULL, "exit with 1 if any router lost a route", false},
    {"allow-lost", 0, "PREFIX", "this prefix may be lost, or may leave the default topology", true},
    {"require", 0, "STAGE", "exit with 1 unless every area has reached this stage", false},
    {"verbose", 'v', NULL, "list every router, link and changed route", false},
    {0},
};

const struct command audit_command = {
    .name = "audit",
    .summary = "how far a multi-topology migration has come, and what blocks it",
    .description =
        "Shows each area's stage in a multi-topology (MT) migration. The stages are non-mt, mixed "
        "and mt, followed by exclusion-mixed and exclusion in OSPFv2, or by extended-only in "
        "OSPFv3. An area is ready for exclusion mode, or for RFC2740Compatibility off, when every "
        "router shows MT capability and, in OSPFv2, all routers are in the same mode. The exit "
        "status is 1 if the checks of topologies, exclusion mode or forwarding give a warning or "
        "an error, if a router left the default topology, or if --require or --no-loss is not met. "
        "In a comparison, a what-if changes only the later network.",
    .example = "ospfscope audit captures/mt-v2.pcap\n"
               "ospfscope audit --before captures/mt-v2.pcap captures/mt-exclusion.pcap\n"
               "ospfscope audit --require mt captures/mt-v3.pcap",
    .options = options,
    .groups = {&topology_options, &selection_options, &network_options, &output_options},
    .run = run,
};
