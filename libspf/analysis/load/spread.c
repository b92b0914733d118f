#include "libspf/analysis/doubts.h"
#include "libspf/analysis/load/batch.h"
#include "libspf/cancel.h"
#include "libspf/parallel.h"

enum { MOST_CELLS = 1 << 23, MOST_KEPT_CELLS = 1 << 26, FEW_ROUTERS = 64 };

uint32_t router_position(const struct batch *batch, uint32_t id)
{
    const struct model *model = batch->topology->model;
    const struct router *router = model_router(model, id);
    return router ? (uint32_t)(router - model->routers.at) : NO_INDEX;
}

/* Gives the cell for the branches that are added next. */
static uint32_t add_choice(struct router_row *row)
{
    VEC_PUSH(row->pool, row->choices, (uint32_t)row->branches.count);
    return TRAFFIC_ENDS + (uint32_t)row->choices.count - 1;
}

static uint32_t add_branches(const struct batch_worker *worker, struct router_row *row,
                             const struct path *route)
{
    const struct next_hops *hops = route_next_hops(worker->calculation, route);
    uint32_t cell = hops->count ? add_choice(row) : TRAFFIC_DROPPED;
    VEC_EACH (const struct next_hop, hop, *hops)
        VEC_PUSH(row->pool, row->branches,
                 (struct branch){
                     hop->has_router ? router_position(worker->batch, hop->router) : NO_INDEX,
                     links_of_hop(&worker->batch->load->links, worker->calculation, hop),
                     hop == VEC_LAST(*hops)});
    return cell;
}

/* Traffic for an attached network still crosses it, unless the address is the router's own. */
static uint32_t delivery_cell(const struct batch_worker *worker, struct router_row *row,
                              const struct ip_address *address)
{
    const struct owned_address *owner = model_owner(worker->calculation->topology->model, address);
    if (owner && owner->router == worker->calculation->root)
        return TRAFFIC_DELIVERED;
    struct next_hop hop = {
        .has_router = owner, .router = owner ? owner->router : 0, .address = *address};
    struct hop_links links = links_of_hop(&worker->batch->load->links, worker->calculation, &hop);
    uint32_t cell = add_choice(row);
    VEC_PUSH(row->pool, row->branches, (struct branch){NO_INDEX, links, true});
    return cell;
}

/* `known` has a record for each set of next hops so far: the set's words, and then its cell. */
static uint32_t cell_of(const struct batch_worker *worker, struct router_row *row,
                        struct map *known, const struct aim *aim, const struct decision *decision)
{
    const struct path *route = &decision->route;
    if (decision->action == ACTION_DELIVER && decision->destination)
        return delivery_cell(worker, row, &aim->question.to);
    if (decision->action == ACTION_DELIVER || decision->action == ACTION_EXIT)
        return TRAFFIC_DELIVERED;
    if (decision->action != ACTION_FORWARD)
        return decision->action == ACTION_BEYOND_CAPTURE ? TRAFFIC_BEYOND_INPUT : TRAFFIC_DROPPED;
    if (!route->hops || route->hops[0] & HOP_ATTACHED)
        return add_branches(worker, row, route);
    bool added = false;
    uint64_t *cell =
        (uint64_t *)map_intern(known, route->hops, &added) + worker->calculation->words;
    if (added)
        *cell = add_branches(worker, row, route);
    return (uint32_t)*cell;
}

uint32_t cell_of_decision(const struct batch_worker *worker, struct router_row *row,
                          struct map *known, const struct aim *aim, const struct decision *decision)
{
    bool internal = decision->route.type <= ROUTE_INTER && decision->action <= ACTION_DELIVER;
    return cell_of(worker, row, known, aim, decision) | (internal ? BY_INTERNAL_ROUTE : 0U);
}

struct map begin_row(const struct batch_worker *worker, uint32_t router)
{
    struct calculation *calculation = worker->calculation;
    calculation_run(calculation, worker->batch->topology->model->routers.at[router].id);
    size_t size = calculation->words * sizeof(uint64_t);
    return map_make(calculation->results, size, size + sizeof(uint64_t));
}

struct decision decide_aim(const struct batch_worker *worker, const struct aim *aim)
{
    return trace_decide(worker->calculation, &aim->question,
                        aim->class.matches.count ? *aim->class.matches.at : NULL);
}

/* One for each column of the view, which may be NULL, if no column's targets differ. */
static void keep_cells(struct router_row *row, const struct area_view *view, const uint16_t *cells,
                       size_t count)
{
    if (view) {
        row->column_of = view->column_of.at;
        row->cells = pool_resize(row->pool, NULL, view->columns.count, sizeof *cells);
        for (size_t i = 0; i < count; i++)
            row->cells[row->column_of[i]] = cells[i];
        size_t same = 0;
        while (same < count && row_cell(row, same) == cells[same])
            same++;
        if (same == count)
            return;
    }
    row->column_of = NULL;
    row->cells = pool_resize(row->pool, row->cells, count, sizeof *cells);
    memcpy(row->cells, cells, count * sizeof *cells);
}

static void decide_row(void *state, size_t item)
{
    struct batch_worker *worker = state;
    const struct batch *batch = worker->batch;
    uint32_t router = batch->queue.at[batch->decided + item];
    struct router_row *row = &batch->rows[router];
    struct calculation *calculation = worker->calculation;
    struct map known = begin_row(worker, router);
    const struct area_views *views = batch->views;
    const struct area_view *view = views ? &views->all.at[views->view_of[router]] : NULL;
    uint16_t *cells = POOL_ARRAY(calculation->results, uint16_t, batch->count);
    uint16_t *forwarded = POOL_ARRAY(calculation->results, uint16_t, batch->count); /* by column */
    for (size_t i = 0; i < batch->count; i++) {
        const struct aim *aim = &batch->aims[i];
        size_t column = view ? view->column_of.at[i] : i;
        cells[i] = forwarded[column];
        if (aim->down || forwarded[column])
            continue;
        struct decision decision = decide_aim(worker, aim);
        cells[i] = (uint16_t)cell_of_decision(worker, row, &known, aim, &decision);
        if (!decision.doubt.reason) {
            forwarded[column] = decision.action == ACTION_FORWARD ? cells[i] : 0;
            continue;
        }
        if (!row->uncertain) {
            row->uncertain = POOL_ARRAY(row->pool, bool, batch->count);
            row->doubt = decision.doubt;
        }
        row->uncertain[i] = true;
    }
    keep_cells(row, view, cells, batch->count);
}

static struct descent visit(struct batch_worker *worker, uint32_t router, size_t target)
{
    worker->visits[router] = LISTED;
    uint32_t cell = worker->changed[router] ? worker->changed[router] - 1
                                            : row_cell(&worker->batch->rows[router], target);
    worker->cells[router] = cell & ~(uint32_t)BY_INTERNAL_ROUTE;
    return (struct descent){router, listed_branches(worker, router)};
}

/* Depth first, so that a router is listed after all that it forwards to, but for loops. */
void list_paths_from(struct batch_worker *worker, uint32_t source, size_t target)
{
    if (source == NO_INDEX || worker->visits[source] != UNSEEN)
        return;
    size_t depth = 0;
    worker->stack[depth++] = visit(worker, source, target);
    while (depth) {
        struct descent *top = &worker->stack[depth - 1];
        const struct branch *branch = top->next;
        if (!branch) {
            worker->order[worker->listed++] = worker->stack[--depth].router;
            continue;
        }
        top->next = next_branch(branch);
        if (branch->next != NO_INDEX && worker->visits[branch->next] == UNSEEN)
            worker->stack[depth++] = visit(worker, branch->next, target);
    }
}

void forget_paths(struct batch_worker *worker)
{
    for (size_t i = 0; i < worker->listed; i++) {
        worker->visits[worker->order[i]] = UNSEEN;
        worker->arriving[worker->order[i]] = 0;
    }
    worker->listed = 0;
}

static void add_end(struct traffic_sum *sum, double rate, uint32_t router,
                    const struct traffic_target *to)
{
    if (sum->rate <= 0)
        *sum = (struct traffic_sum){0, router, *to};
    sum->rate += rate;
}

static void pass_on(struct batch_worker *worker, struct routed_traffic *traffic, uint32_t router,
                    size_t target)
{
    const struct batch *batch = worker->batch;
    const struct router_row *row = &batch->rows[router];
    const struct traffic_target *to = &batch->groups[target].to;
    uint32_t id = batch->topology->model->routers.at[router].id;
    const struct branch *branches = listed_branches(worker, router);
    double rate = worker->arriving[router];
    worker->visits[router] = EMPTIED;
    if (row->uncertain && row->uncertain[target])
        traffic->doubt = first_doubt(traffic->doubt, row->doubt);
    if (!branches) {
        add_end(&traffic->ends[worker->cells[router]], rate, id, to);
        return;
    }
    size_t count = 1;
    while (!branches[count - 1].last)
        count++;
    rate /= (double)count;
    for (const struct branch *branch = branches; branch < branches + count; branch++) {
        if (branch->links.out)
            traffic->links[branch->links.out - 1] += rate;
        if (branch->links.off_lan)
            traffic->links[branch->links.off_lan - 1] += rate;
        if (branch->next == NO_INDEX)
            add_end(&traffic->ends[TRAFFIC_DELIVERED], rate, id, to);
        else if (worker->visits[branch->next] == EMPTIED)
            add_end(&traffic->ends[TRAFFIC_LOOPS], rate, id, to);
        else
            worker->arriving[branch->next] += rate;
    }
}

void spread_group(struct batch_worker *worker, struct routed_traffic *traffic, size_t target,
                  const struct demand_group *group)
{
    const struct batch *batch = worker->batch;
    size_t sources = group->demands ? group->count : batch->offered->members.count;
    for (size_t i = 0; i < sources; i++) {
        uint32_t id = group->demands ? group->demands[i].from : batch->offered->members.at[i];
        uint32_t source = group->demands ? router_position(batch, id) : batch->members[i];
        double rate = group->demands ? group->demands[i].rate : id != group->to.router;
        if (rate <= 0)
            continue;
        traffic->offered += rate;
        if (source == NO_INDEX || batch->aims[target].down) {
            add_end(&traffic->ends[TRAFFIC_ROUTER_DOWN], rate,
                    source == NO_INDEX ? id : group->to.router, &group->to);
            continue;
        }
        worker->arriving[source] += rate;
        list_paths_from(worker, source, target);
    }
    traffic->doubt = first_doubt(traffic->doubt, batch->aims[target].question.aim_doubt);
    for (size_t i = worker->listed; i-- > 0;)
        pass_on(worker, traffic, worker->order[i], target);
    forget_paths(worker);
}

static void spread_part(void *state, size_t part)
{
    struct batch_worker *worker = state;
    struct batch *batch = worker->batch;
    struct routed_traffic traffic = batch->parts[part];
    for (size_t i = batch->count * part / PARTS; i < batch->count * (part + 1) / PARTS; i++) {
        cancel_point();
        spread_group(worker, &traffic, i, &batch->groups[i]);
    }
    batch->parts[part] = traffic;
}

struct batch_worker *batch_worker_new(struct pool *pool, struct batch *batch)
{
    size_t count = batch->topology->model->routers.count;
    struct batch_worker worker = {batch,
                                  calculation_new(pool, batch->topology),
                                  .cells = POOL_ARRAY(pool, uint32_t, count),
                                  .order = POOL_ARRAY(pool, uint32_t, count),
                                  .changed = POOL_ARRAY(pool, uint32_t, count),
                                  .visits = POOL_ARRAY(pool, uint8_t, count),
                                  .arriving = POOL_ARRAY(pool, double, count),
                                  .stack = POOL_ARRAY(pool, struct descent, count)};
    return pool_copy(pool, &worker, sizeof worker);
}

static void *prepare(void *context, struct pool *pool)
{
    return batch_worker_new(pool, context);
}

static void enqueue(struct pool *pool, struct batch *batch, uint32_t router)
{
    if (router == NO_INDEX || batch->rows[router].pool)
        return;
    batch->rows[router].pool = pool_new(pool);
    VEC_PUSH(pool, batch->queue, router);
}

/* Doubts go by the prefix, and a way to a router by no prefix, so neither can be shared. */
static struct area_views *views_of(struct pool *pool, const struct batch *batch)
{
    const struct model *model = batch->topology->model;
    bool apart = model->areas.count < 2 || network_doubt(model).reason;
    for (size_t i = 0; i < batch->count; i++)
        apart |= batch->aims[i].question.to_router;
    if (apart)
        return NULL;
    struct area_views *views = area_views_new(pool, batch->topology, NULL);
    area_views_begin(pool, views);
    for (size_t i = 0; i < batch->count; i++)
        (void)area_views_add(views, &batch->aims[i].class, false);
    return views;
}

/* Only the routers that the traffic can come to are calculated. */
static void decide_rows(struct pool *pool, struct batch *batch, unsigned jobs)
{
    struct pool *scratch = pool_new(pool);
    batch->views = views_of(scratch, batch);
    for (size_t i = 0; batch->views && i < batch->views->all.count; i++) {
        uint16_t **kept = &batch->views->all.at[i].column_of.at; /* by the rows */
        *kept = pool_copy(pool, *kept, batch->count * sizeof **kept);
    }
    for (size_t i = 0; i < batch->offered->members.count; i++)
        enqueue(pool, batch, batch->members[i]);
    for (size_t i = 0; i < batch->count; i++)
        for (size_t j = 0; j < batch->groups[i].count; j++)
            enqueue(pool, batch, router_position(batch, batch->groups[i].demands[j].from));
    while (batch->decided < batch->queue.count) {
        size_t end = batch->queue.count;
        work_run(scratch,
                 &(struct work){end - batch->decided, jobs, batch, prepare, decide_row, NULL});
        for (; batch->decided < end; batch->decided++)
            VEC_EACH (const struct branch, branch,
                      batch->rows[batch->queue.at[batch->decided]].branches)
                enqueue(pool, batch, branch->next);
    }
    batch->views = NULL;
    pool_free(scratch);
}

/* A prefix takes the route that covers all of it. */
struct aim aim_at(struct pool *pool, const struct topology *topology,
                  const struct trace_question *at_routers, const struct traffic_target *to)
{
    struct aim aim = {.question = {.topology = topology, .to = to->prefix.address}};
    bool is_router = to->prefix.address.family == FAMILY_NONE;
    const struct router *router = is_router ? model_router(topology->model, to->router) : NULL;
    if (is_router && !router)
        return (struct aim){.down = true};
    if (is_router)
        aim.question = at_routers[router - topology->model->routers.at];
    return aim_by(pool, aim.question, to);
}

struct aim aim_by(struct pool *pool, struct trace_question question,
                  const struct traffic_target *to)
{
    const struct topology *topology = question.topology;
    struct aim aim = {.question = question};
    bool is_router = to->prefix.address.family == FAMILY_NONE;
    aim.class.address = aim.question.to;
    for (const struct destination *match = NULL;
         (match = topology_match(topology, match, &aim.question.to, NULL));)
        if (is_router || match->prefix.length <= to->prefix.length)
            VEC_PUSH(pool, aim.class.matches, match);
    return aim;
}

static unsigned jobs_for(const struct batch *batch)
{
    return batch->topology->model->routers.count < FEW_ROUTERS ? 1 : batch->load->request.jobs;
}

static void begin_batch(struct pool *pool, struct batch *batch,
                        const struct trace_question *at_routers)
{
    size_t routers = batch->topology->model->routers.count;
    batch->rows = POOL_ARRAY(pool, struct router_row, routers);
    batch->aims = POOL_ARRAY(pool, struct aim, batch->count);
    batch->members = POOL_ARRAY(pool, uint32_t, batch->offered->members.count);
    for (size_t i = 0; i < batch->count; i++)
        batch->aims[i] = aim_at(pool, batch->topology, at_routers, &batch->groups[i].to);
    for (size_t i = 0; i < batch->offered->members.count; i++)
        batch->members[i] = router_position(batch, batch->offered->members.at[i]);
}

struct batch *batch_of_all(struct pool *pool, const struct load *load,
                           const struct topology *topology, const struct offered_traffic *offered)
{
    size_t routers = topology->model->routers.count, count = offered->groups.count;
    if (count > MOST_TARGETS || count * routers > MOST_KEPT_CELLS)
        return NULL;
    struct batch *batch = POOL_NEW(pool, struct batch);
    *batch = (struct batch){load, topology, offered, offered->groups.at, .count = count};
    begin_batch(pool, batch, trace_aim_at_routers(pool, topology));
    for (uint32_t router = 0; router < routers; router++)
        enqueue(pool, batch, router);
    decide_rows(pool, batch, jobs_for(batch));
    return batch;
}

static void spread_batch(struct pool *pool, struct batch *batch,
                         const struct trace_question *at_routers, struct routed_traffic *sum)
{
    unsigned jobs = jobs_for(batch);
    begin_batch(pool, batch, at_routers);
    decide_rows(pool, batch, jobs);
    for (size_t i = 0; i < PARTS; i++)
        batch->parts[i] = traffic_new(pool, batch->load);
    work_run(pool, &(struct work){PARTS, jobs, batch, prepare, spread_part, NULL});
    for (size_t i = 0; i < PARTS; i++)
        traffic_add(batch->load, sum, &batch->parts[i]);
}

struct routed_traffic spread_traffic(struct pool *pool, const struct load *load,
                                     const struct topology *topology,
                                     const struct offered_traffic *offered)
{
    struct routed_traffic sum = traffic_new(pool, load);
    struct pool *scratch = pool_new(pool);
    const struct trace_question *at_routers = trace_aim_at_routers(scratch, topology);
    size_t most = MOST_CELLS / (topology->model->routers.count + 1) + 1;
    most = most < MOST_TARGETS ? most : MOST_TARGETS;
    for (size_t first = 0; first < offered->groups.count; first += most) {
        size_t left = offered->groups.count - first;
        struct batch batch = {load, topology, offered, offered->groups.at + first,
                              .count = left < most ? left : most};
        struct pool *batch_pool = pool_new(scratch);
        spread_batch(batch_pool, &batch, at_routers, &sum);
        pool_free(batch_pool);
    }
    pool_free(scratch);
    return sum;
}

struct routed_traffic traffic_new(struct pool *pool, const struct load *load)
{
    return (struct routed_traffic){.links = POOL_ARRAY(pool, double, map_count(&load->links))};
}

void traffic_add(const struct load *load, struct routed_traffic *sum,
                 const struct routed_traffic *more)
{
    for (size_t i = 0; i < map_count(&load->links); i++)
        sum->links[i] += more->links[i];
    for (size_t i = 0; i < TRAFFIC_ENDS; i++)
        add_end(&sum->ends[i], more->ends[i].rate, more->ends[i].at_router, &more->ends[i].to);
    sum->offered += more->offered;
    sum->doubt = first_doubt(sum->doubt, more->doubt);
}
