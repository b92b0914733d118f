#include "cli/session.h"

#include <unistd.h>

#include "cli/baseline.h"
#include "cli/input/read_ahead.h"
#include "cli/memory.h"
#include "cli/query/edits.h"
#include "cli/query/lookup.h"
#include "cli/query/rfc1583.h"
#include "libspf/analysis/checks/finding.h"
#include "libspf/lsdb/drift.h"
#include "libspf/model/completeness.h"

static const char settings_title[] = "Router settings that a capture does not show";

static const struct option_spec family_specs[] = {
    {"ipv4-topology", 0, "ID", "an OSPFv3 MT-ID, 5 or higher, that carries IPv4", true},
    {0},
};

static const struct option_group family_options = {.title = settings_title,
                                                   .options = family_specs};

static const struct option_spec database_specs[] = {
    {"at", 0, "TIME",
     "use the network as it was at this time: HH:MM, ISO 8601, @UNIX, +SECONDS, -SECONDS or "
     "frame:N",
     false},
    {0},
};

const struct option_group database_options = {
    .title = "Input",
    .options = database_specs,
    .includes = {&family_options},
};

static const struct option_spec settings_specs[] = {
    {"exclusion", 0, "on|off", "RFC 4915 exclusion mode (default: inferred)", false},
    {"extended", 0, "full|sparse", "RFC 8362 mode (default: inferred)", false},
    {"rfc1583", 0, "[R=]on|off", "RFC1583Compatibility of all routers or of R (default: on)", true},
    {"no-dst-src", 0, "R", "a router without dst/src routing", true},
    {"no-mt", 0, "R", "a router without MT capability (default: inferred)", true},
    {0},
};

const struct option_group settings_options = {
    .title = settings_title,
    .options = settings_specs,
    .includes = {&database_options},
};

const struct option_group network_options = {
    .title = "Input",
    .includes = {&settings_options, &what_if_options},
};

static enum choice choice_given(const struct invocation *invocation, const char *name,
                                const char *on, const char *off)
{
    static const enum choice choices[] = {CHOICE_ON, CHOICE_OFF, CHOICE_INFER};
    return choices[option_choice(invocation, name, CHOICES(on, off), 2)];
}

void ipv4_topologies_given(const struct invocation *invocation, bool *ipv4_topologies)
{
    enum { FIRST_UNREGISTERED = 5 };
    struct text_list ids = option_words(invocation, "ipv4-topology");
    for (size_t i = 0; i < ids.count; i++)
        ipv4_topologies[require_number("ipv4-topology", ids.at[i], FIRST_UNREGISTERED,
                                       TOPOLOGIES - 1)] = true;
}

/* Each thread has working memory of its own, so a very wide machine is not used in full. */
unsigned jobs_given(const struct invocation *invocation)
{
    enum { MOST_BY_DEFAULT = 8, MOST = 256 };
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    cores = cores < 1 ? 1 : cores < MOST_BY_DEFAULT ? cores : MOST_BY_DEFAULT;
    return (unsigned)option_number(invocation, "jobs", 1, MOST, cores);
}

void session_use_engine(struct session *session, struct engine *engine)
{
    session->engine = engine;
    session->db = engine->db;
}

struct session *session_of_files(struct invocation *invocation, const char *const *paths,
                                 size_t count)
{
    struct pool *pool = pool_new(invocation->pool);
    struct session *session = POOL_NEW(pool, struct session);
    session->invocation = invocation;
    session->pool = pool;
    session->selection = selection_given(invocation);
    session->at = require_moment("at", option_text(invocation, "at"));
    struct settings settings = {
        .exclusion = choice_given(invocation, "exclusion", "on", "off"),
        .extended_full = choice_given(invocation, "extended", "full", "sparse"),
    };
    session->jobs = jobs_given(invocation);
    session->input = input_of_files(invocation, paths, count);
    session_use_engine(session, engine_new(pool, session->input->options.capture.reporter));
    session->engine->settings = settings;
    apply_rfc1583(session, false);
    session->db->names = invocation->names;
    ipv4_topologies_given(invocation, session->db->ipv4_topologies);
    session->circuits = circuit_table_new(pool, session->db);
    session->reader = reader_open(pool_new(pool), &session->input->options);
    choose_processes(session->input->printouts, invocation, &session->selection);
    return session;
}

struct session *session_new(struct invocation *invocation)
{
    return session_of_files(invocation, invocation->files.at, invocation->files.count);
}

static void begin_reading(struct session *session)
{
    if (!session->has_begun) {
        baseline_read(session);
        printouts_install(session->input->printouts, session->db);
    }
    session->has_begun = true;
}

/* A packet_handler. */
static bool take_packet(void *context, const struct ospf_packet *packet)
{
    struct session *session = context;
    if (!selects_instance(&session->selection, packet->version, packet->instance)) {
        session->packets_not_selected++;
        return false;
    }
    circuit_table_add(session->circuits, packet);
    lsdb_add(session->db, packet);
    return true;
}

/* A packet_source. Time stamps may be out of order, so a late packet does not end the reading. */
static const struct ospf_packet *next_packet(void *context)
{
    struct session *session = context;
    const struct ospf_packet *packet = NULL;
    while ((packet = reader_next(session->reader)) && session->at.kind != MOMENT_NONE &&
           moment_compare(&session->at, reader_capture(session->reader), packet->frame) > 0)
        session->packets_too_late++;
    return packet;
}

const struct ospf_packet *session_step(struct session *session)
{
    begin_reading(session);
    for (const struct ospf_packet *packet; (packet = next_packet(session));)
        if (take_packet(session, packet))
            return packet;
    return NULL;
}

void session_take_rest(struct session *session)
{
    enum { LEAST_SIZE = 1 << 20 };
    begin_reading(session);
    /* A pipe's warnings must not wait for a batch to fill. */
    if (session->input->size >= LEAST_SIZE)
        read_ahead(next_packet, session->input->options.capture.reporter, session->db,
                   session->jobs > 1, take_packet, session);
    else
        while (session_step(session))
            continue;
}

static void say_why_no_bodies(const struct printouts *printouts)
{
    size_t used = 0, rows = 0;
    for (size_t i = 0; i < printouts->processes.count; i++) {
        used += printouts->processes.at[i]->used;
        rows +=
            printouts->processes.at[i]->used ? printouts->processes.at[i]->forms[PRINTED_ROW] : 0;
    }
    if (!used)
        say_warning("no printout has that OSPF version and instance");
    else if (rows)
        say_warning("the text lists only the headers of LSAs, and routes need their bodies");
    else
        say_warning("the text contains no complete LSA of a supported type");
    note_printing_commands(printouts, 0);
}

static void say_why_empty(const struct session *session)
{
    if (session->input->printouts->files && !reader_counts(session->reader)->packets)
        say_why_no_bodies(session->input->printouts);
    else if (reader_counts(session->reader)->authentication[AUTH_BAD])
        say_warning("no OSPF packet passes authentication; fix the keys, or run without --keys");
    else if (session->packets_not_selected)
        say_warning("no packet has that OSPF version and instance; 'ospfscope summary' lists those "
                    "in the input");
    else if (session->packets_too_late)
        say_warning("there is no OSPF packet at or before that time; 'ospfscope summary' shows "
                    "when the capture begins");
    else
        say_warning("every OSPF packet is too truncated or damaged to use");
}

/* These routers may be given by name or address, which takes the models to resolve. */
static void name_plain_routers(struct session *session)
{
    struct text_list words = option_words(session->invocation, "no-dst-src");
    uint32_t *routers = POOL_ARRAY(session->pool, uint32_t, words.count);
    for (size_t i = 0; i < words.count; i++)
        routers[i] = require_router(session, "no-dst-src", words.at[i]);
    engine_set_no_dst_src(session->engine, routers, words.count);
}

/* This setting shapes the models, so they are built again. */
static void name_routers_without_mt(struct session *session)
{
    struct text_list words = option_words(session->invocation, "no-mt");
    uint32_t *routers = POOL_ARRAY(session->pool, uint32_t, words.count);
    for (size_t i = 0; i < words.count; i++)
        routers[i] = require_router(session, "no-mt", words.at[i]);
    if (!words.count)
        return;
    engine_set_no_mt(session->engine, routers, words.count);
    engine_commit(session->engine);
}

static void build_networks(struct session *session)
{
    engine_commit(session->engine);
    VEC_EACH (const struct network, network, session->engine->networks)
        VEC_EACH (const struct owned_address, owned, network->model->addresses)
            if (!model_router(network->model, address_as_u32(&owned->address)))
                names_claim(session->db->names, owned->router, &owned->address);
    name_routers_without_mt(session);
    name_plain_routers(session);
    apply_rfc1583(session, true);
}

static void find_domains(struct session *session)
{
    session->domains = domains_find(session->pool, session->circuits);
    VEC_EACH (const struct mixed_instance, mixed, session->domains.instances)
        if (!session->shows_domains)
            say_warning("%s: the capture mixes %zu unrelated routing domains, so answers may be "
                        "wrong; 'ospfscope summary' shows how to pick one",
                        instance_id_text(mixed->version, mixed->instance).text,
                        mixed->domains.count);
}

bool session_end_reading(struct session *session)
{
    if (!input_finish(session->input, session->reader))
        return false;
    warn_of_unused_processes(session->input->printouts);
    if (!session->shows_domains || !session->db->instances.count)
        note_unread_types(session->input->printouts);
    if (!session->db->instances.count) {
        say_why_empty(session);
        return false;
    }
    find_domains(session);
    warn_of_missed_changes(session);
    return true;
}

void session_build(struct session *session)
{
    build_networks(session);
    if (!session->ignores_edits)
        apply_edits_given(session);
    if (session->jobs > 2 && database_is_large(session->db))
        shrink_thread_heaps();
}

bool session_finish(struct session *session)
{
    if (!session_end_reading(session))
        return false;
    session_build(session);
    return true;
}

bool session_read(struct session *session)
{
    session_take_rest(session);
    return session_finish(session);
}

void session_load(struct session *session)
{
    if (!session_read(session))
        give_up_quietly();
}

struct network *session_network(const struct session *session, uint8_t version, uint8_t instance)
{
    return engine_network(session->engine, version, instance);
}

static void name_unprinted_types(struct out *text, const struct model *model,
                                 const struct completeness *completeness)
{
    bool named[LSA_ROLES] = {0};
    VEC_EACH (const struct gap, gap, completeness->gaps) {
        const struct lsa_kind *kind = lsa_kind_of_type(model->version, gap->type);
        if (gap->kind != GAP_UNPRINTED_TYPE || named[kind->role])
            continue;
        named[kind->role] = true;
        out_printf(text, "%sthe %s-LSAs", out_size(text) ? ", " : "", kind->name);
    }
}

static void warn_of_gaps(struct pool *pool, const struct model *model)
{
    static const char *const nouns[GAP_KINDS] = {
        [GAP_UNSEEN_LSA] = "LSA",
        [GAP_OUTDATED_LSA] = "newer LSA instance",
        [GAP_ROUTER] = "router-LSA",
        [GAP_LAN] = "network-LSA",
        [GAP_UNPRINTED_LSA] = "truncated or header-only LSA",
    };
    struct completeness completeness = model_completeness(pool, model);
    if (completeness.aged_out_lsas > completeness.live_lsas) {
        say_warning("%s: most LSAs were not refreshed and aged out before the capture's last "
                    "packet; --at shows an earlier time",
                    instance_text(model).text);
        return;
    }
    if (!model->routers.count && model->instance->printed) {
        say_warning("%s: the database is incomplete: the printout contains no router-LSA",
                    instance_text(model).text);
        return;
    }
    if (!model->routers.count) {
        say_warning("%s: the capture contains no router-LSA; to get a database, capture for 30 "
                    "minutes, or while an adjacency comes up",
                    instance_text(model).text);
        return;
    }
    struct out *text = out_to_memory(pool, NULL);
    for (size_t kind = 0; kind < GAP_KINDS; kind++) {
        if (!completeness.counts[kind] || !nouns[kind])
            continue;
        out_text(text, out_size(text) ? ", " : "");
        out_count(text, completeness.counts[kind], nouns[kind]);
    }
    name_unprinted_types(text, model, &completeness);
    if (out_size(text))
        say_warning("%s: the database is incomplete (missing: %s), so the routers may have other "
                    "routes; see 'ospfscope summary'",
                    instance_text(model).text, out_string(text));
}

void session_advise_on_printouts(const struct session *session)
{
    struct pool *pool = pool_new(session->pool);
    VEC_EACH (const struct network, network, session->engine->networks) {
        const struct model *model = network->model;
        if (model->instance->printed &&
            (!model->routers.count || model_completeness(pool, model).gaps.count))
            note_printing_commands(session->input->printouts, model->version);
    }
    pool_free(pool);
}

/* A quiet capture casts no doubt on the other areas, but it does not vouch for them either. */
static void note_uncaptured_areas(const struct model *model)
{
    const struct area *first = NULL;
    size_t count = 0;
    VEC_EACH (const struct area, area, model->areas)
        if (only_in_baseline(model->instance, area->id) && !count++)
            first = area;
    if (first && count < model->areas.count)
        say_note("%s: the capture lacks %s%s, so changes there since the %s are not seen",
                 instance_text(model).text, area_words(first->id).text,
                 count > 1 ? " and others" : "",
                 model->instance->printed ? "printout" : "baseline");
}

void session_warn_of_gaps(const struct session *session)
{
    struct pool *pool = pool_new(session->pool);
    VEC_EACH (const struct network, network, session->engine->networks) {
        warn_of_gaps(pool, network->model);
        note_uncaptured_areas(network->model);
    }
    pool_free(pool);
}
