/* The public interface: making a network, changing it, and hearing of the changes. */
#include "libspf/ospfspf_private.h"
#include "libspf/printed/printouts.h"

struct watcher {
    struct watch *watch;
    ospfspf_change_fn *on_change; /* NULL once it has been ended */
    void *context;
};

static void report_unused_text(const struct printouts *printouts)
{
    for (size_t i = 0; i < printouts->processes.count; i++) {
        const struct printed_process *process = printouts->processes.at[i];
        if (!process->used && process->forms[PRINTED_BODY])
            report_problem(
                &printouts->reporter, PROBLEM_SKIPPED, process->first_line,
                "the process that begins here belongs to another network, and is not used");
        if (process->forms[PRINTED_ROW] && !process->forms[PRINTED_BODY])
            report_problem(&printouts->reporter, PROBLEM_SKIPPED, process->first_line,
                           "the text lists only the headers of LSAs");
        VEC_EACH (const struct printed_tally, type, process->unread)
            report_problem(&printouts->reporter, PROBLEM_SKIPPED, type->first,
                           "LSAs of this type are not read: %zu %s", type->count, type->name);
    }
}

static void start(void *object, void *files)
{
    struct ospfspf_network *network = object;
    network->engine = engine_new(network->guard.pool, network->guard.reporter);
    if (!files)
        return;
    struct guard *guard = &network->guard;
    guard->options.capture.reporter = guard->reporter;
    struct printouts *printouts = printouts_new(guard->pool, &guard->options.capture);
    struct reader *reader = guard_open(guard, files);
    printouts_choose(printouts, &(struct process_choice){0});
    printouts_install(printouts, network->engine->db);
    report_unused_text(printouts);
    for (const struct ospf_packet *packet; (packet = reader_next(reader));)
        lsdb_add(network->engine->db, packet);
    engine_update(network->engine);
}

struct ospfspf_network *ospfspf_new(void)
{
    struct ospfspf_network *network = guard_new(sizeof *network, NULL, NULL);
    (void)guard_run(network, start, NULL);
    return network;
}

struct ospfspf_network *ospfspf_load(const char *const *paths, size_t path_count,
                                     ospfspf_problem_fn *on_problem, void *context)
{
    struct ospfspf_network *network = guard_new(sizeof *network, on_problem, context);
    (void)guard_run(network, start, &(struct file_list){paths, path_count});
    return network;
}

const char *ospfspf_error(const struct ospfspf_network *network)
{
    return guard_error(network);
}

const char *ospfspf_refusal(const struct ospfspf_network *network)
{
    return guard_error(network) ? guard_error(network) : network->refusal;
}

void ospfspf_free(struct ospfspf_network *network)
{
    guard_free(network);
}

/* False if the network has failed, or if there is a reason to refuse the call. */
static bool accept_call(struct ospfspf_network *network, const char *refusal)
{
    if (guard_error(network))
        return false;
    network->refusal = refusal;
    return !refusal;
}

static const char *check_ids(unsigned version, unsigned instance, unsigned topology)
{
    if (version != 2 && version != 3)
        return "the OSPF version is neither 2 nor 3";
    if (instance > UINT8_MAX)
        return "the instance id is over 255";
    return topology >= TOPOLOGIES ? "the topology id is over 255" : NULL;
}

static const char *check_time(double time)
{
    return time >= 0 && time <= (double)TIME_LIMIT / (double)SECOND ? NULL
                                                                    : "the time is out of range";
}

static int64_t nanoseconds(double time)
{
    int64_t seconds = (int64_t)time;
    return seconds * SECOND + (int64_t)((time - (double)seconds) * (double)SECOND);
}

static void queue_input(void *object, void *argument)
{
    struct ospfspf_network *network = object;
    const struct lsa_input *input = argument;
    size_t end = network->input_bytes.count + input->size;
    if (end > network->input_bytes.capacity)
        VEC_RESERVE(network->guard.pool, network->input_bytes, 2 * end);
    if (input->size)
        memcpy(network->input_bytes.at + network->input_bytes.count, input->bytes, input->size);
    network->input_bytes.count = end;
    VEC_PUSH(network->guard.pool, network->inputs, *input);
}

bool ospfspf_add_lsa(struct ospfspf_network *network, unsigned version, unsigned instance,
                     uint32_t area, const void *lsa, size_t size, double time)
{
    if (!accept_call(network, check_ids(version, instance, 0)) ||
        !accept_call(network, lsa ? check_time(time) : "the LSA is NULL"))
        return false;
    struct lsa_input input = {.version = (uint8_t)version,
                              .instance = (uint8_t)instance,
                              .area = area,
                              .time = nanoseconds(time),
                              .source = {.kind = SOURCE_CALLER},
                              .bytes = lsa,
                              .size = size};
    return accept_call(network, lsdb_check_lsa(network->engine->db, &input)) &&
           guard_run(network, queue_input, &input);
}

bool ospfspf_advance(struct ospfspf_network *network, double time)
{
    return accept_call(network, check_time(time)) &&
           guard_run(network, queue_input, &(struct lsa_input){.time = nanoseconds(time)});
}

bool ospfspf_set(struct ospfspf_network *network, enum ospfspf_setting setting,
                 enum ospfspf_choice choice)
{
    static const enum choice choices[] = {
        [OSPFSPF_INFER] = CHOICE_INFER, [OSPFSPF_OFF] = CHOICE_OFF, [OSPFSPF_ON] = CHOICE_ON};
    bool known = (unsigned)setting <= OSPFSPF_RFC1583 && (unsigned)choice < COUNT_OF(choices);
    if (!accept_call(network, known ? NULL : "the setting or the choice is unknown"))
        return false;
    struct settings *settings = &network->engine->settings;
    enum choice *places[] = {[OSPFSPF_EXCLUSION] = &settings->exclusion,
                             [OSPFSPF_EXTENDED_FULL] = &settings->extended_full,
                             [OSPFSPF_RFC1583] = &settings->rfc1583};
    *places[setting] = choices[choice];
    return true;
}

static void add_router_rfc1583(void *object, void *setting)
{
    struct ospfspf_network *network = object;
    VEC_PUSH(network->guard.pool, network->router_rfc1583, *(const struct router_setting *)setting);
    VEC_SORT(network->router_rfc1583, compare_u32);
}

bool ospfspf_set_rfc1583(struct ospfspf_network *network, uint32_t router,
                         enum ospfspf_choice choice)
{
    if (!accept_call(network, (unsigned)choice <= OSPFSPF_ON ? NULL : "the choice is unknown"))
        return false;
    size_t kept = 0;
    VEC_EACH (const struct router_setting, listed, network->router_rfc1583)
        if (listed->router != router)
            network->router_rfc1583.at[kept++] = *listed;
    network->router_rfc1583.count = kept;
    struct router_setting setting = {router, choice == OSPFSPF_ON ? CHOICE_ON : CHOICE_OFF};
    return choice == OSPFSPF_INFER || guard_run(network, add_router_rfc1583, &setting);
}

/* Gives the new count. */
static size_t without_router(uint32_t *routers, size_t count, uint32_t router)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (routers[i] != router)
            routers[kept++] = routers[i];
    return kept;
}

static void add_no_dst_src(void *object, void *router)
{
    struct ospfspf_network *network = object;
    VEC_PUSH(network->guard.pool, network->no_dst_src, *(const uint32_t *)router);
    VEC_SORT(network->no_dst_src, compare_u32);
}

bool ospfspf_set_dst_src(struct ospfspf_network *network, uint32_t router, bool matches_sources)
{
    if (!accept_call(network, NULL))
        return false;
    network->no_dst_src.count =
        without_router(network->no_dst_src.at, network->no_dst_src.count, router);
    return matches_sources || guard_run(network, add_no_dst_src, &router);
}

static void add_no_mt(void *object, void *router)
{
    struct ospfspf_network *network = object;
    VEC_PUSH(network->guard.pool, network->no_mt, *(const uint32_t *)router);
    VEC_SORT(network->no_mt, compare_u32);
}

bool ospfspf_set_no_mt(struct ospfspf_network *network, uint32_t router, bool no_mt)
{
    if (!accept_call(network, NULL))
        return false;
    network->no_mt.count = without_router(network->no_mt.at, network->no_mt.count, router);
    return !no_mt || guard_run(network, add_no_mt, &router);
}

bool ospfspf_set_ipv4_topology(struct ospfspf_network *network, unsigned topology)
{
    if (!accept_call(network, check_ids(3, 0, topology)))
        return false;
    struct lsdb *db = network->engine->db;
    if (db->instances.count || network->input_bytes.count)
        return accept_call(network, "a topology's family must be set before the first LSA");
    db->ipv4_topologies[topology] = true;
    return true;
}

struct watch_request {
    uint8_t version, instance, topology;
    uint32_t router;
    struct watcher watcher;
};

static void add_watcher(void *object, void *argument)
{
    struct ospfspf_network *network = object;
    struct watch_request *request = argument;
    request->watcher.watch = engine_watch(network->engine, request->version, request->instance,
                                          request->topology, request->router);
    VEC_PUSH(network->guard.pool, network->watchers, request->watcher);
}

bool ospfspf_watch(struct ospfspf_network *network, unsigned version, unsigned instance,
                   unsigned topology, uint32_t router, ospfspf_change_fn *on_change, void *context)
{
    struct watch_request request = {
        (uint8_t)version, (uint8_t)instance, (uint8_t)topology, router, {NULL, on_change, context}};
    return accept_call(network, on_change ? check_ids(version, instance, topology)
                                          : "there is no function to call") &&
           guard_run(network, add_watcher, &request);
}

void ospfspf_unwatch(struct ospfspf_network *network, ospfspf_change_fn *on_change, void *context)
{
    if (network)
        VEC_EACH (struct watcher, watcher, network->watchers)
            if (watcher->on_change == on_change && watcher->context == context)
                watcher->on_change = NULL;
}

static void apply_inputs(struct ospfspf_network *network)
{
    struct engine *engine = network->engine;
    size_t offset = 0;
    VEC_EACH (struct lsa_input, input, network->inputs) {
        if (!input->size) {
            lsdb_advance(engine->db, input->time);
            continue;
        }
        input->bytes = network->input_bytes.at + offset;
        offset += input->size;
        lsdb_add_checked_lsa(engine->db, input);
    }
    network->inputs.count = network->input_bytes.count = 0;
    engine->settings.no_dst_src = network->no_dst_src.at;
    engine->settings.no_dst_src_count = network->no_dst_src.count;
    engine->settings.no_mt = network->no_mt.at;
    engine->settings.no_mt_count = network->no_mt.count;
    engine->settings.router_rfc1583 = network->router_rfc1583.at;
    engine->settings.router_rfc1583_count = network->router_rfc1583.count;
}

static void drop_ended_watchers(struct ospfspf_network *network)
{
    size_t kept = 0;
    VEC_EACH (const struct watcher, watcher, network->watchers) {
        if (watcher->on_change)
            network->watchers.at[kept++] = *watcher;
        else
            engine_unwatch(network->engine, watcher->watch);
    }
    network->watchers.count = kept;
}

/* A callback may add watchers, which moves the array, and may end its own. */
static void report_changes(struct ospfspf_network *network, size_t position)
{
    const struct route_table *table = &network->watchers.at[position].watch->table;
    VEC_EACH (const struct route_change, change, table->changes) {
        struct watcher watcher = network->watchers.at[position];
        if (!watcher.on_change)
            return;
        struct ospfspf_route before = route_handle(network->guard.pool, change->before),
                             after = route_handle(network->guard.pool, change->after);
        watcher.on_change(watcher.context, change->before ? &before : NULL,
                          change->after ? &after : NULL);
        pool_release(before.texts);
        pool_release(after.texts);
    }
}

static void commit(void *object, void *unused)
{
    struct ospfspf_network *network = object;
    (void)unused;
    network->commit_wanted = false;
    drop_ended_watchers(network);
    apply_inputs(network);
    engine_update(network->engine);
    (void)lsdb_free_gone(network->engine->db);
    for (size_t i = 0; i < network->watchers.count; i++)
        report_changes(network, i);
}

bool network_call(struct ospfspf_network *network, void (*work)(void *network, void *argument),
                  void *argument)
{
    if (guard_error(network))
        return false;
    network->depth++;
    bool sound = !work || guard_run(network, work, argument);
    while (sound && network->depth == 1 && network->commit_wanted)
        sound = guard_run(network, commit, NULL);
    network->depth--;
    return sound;
}

bool ospfspf_commit(struct ospfspf_network *network)
{
    if (network)
        network->commit_wanted = true;
    return network_call(network, NULL, NULL);
}
