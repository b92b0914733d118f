#include "cli/answers/adjacencies.h"

/* What one side sent to the other. */
struct exchange_counts {
    uint64_t dds, dd_retries, requests, retransmissions;
};

static struct exchange_counts counts_of(const struct ospf_neighbor *side)
{
    struct exchange_counts counts = {0};
    if (side && side->history->exchange)
        counts = (struct exchange_counts){side->history->exchange->dds.count,
                                          side->history->exchange->all_retries,
                                          .requests = side->history->exchange->requests};
    if (side && side->history->retransmissions)
        counts.retransmissions = side->history->retransmissions->packets.count;
    return counts;
}

static enum style state_style(const struct adjacency *adjacency)
{
    if (adjacency->state == NEIGHBOR_FULL)
        return STYLE_GOOD;
    bool settled = adjacency->state == NEIGHBOR_TWO_WAY || adjacency->basis == STATE_AT_LEAST;
    return settled ? STYLE_PLAIN : STYLE_WARNING;
}

static void write_counts(struct out *out, struct exchange_counts counts)
{
    const struct {
        uint64_t count;
        const char *noun;
    } parts[] = {{counts.dds, "DD"},
                 {counts.dd_retries, "retry"},
                 {counts.requests, "request"},
                 {counts.retransmissions, "retransmission"}};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i].count) {
            out_text(out, ", ");
            out_count(out, parts[i].count, parts[i].noun);
        }
    }
}

static bool is_restarting(const struct member *member, const struct adjacency *adjacency)
{
    return adjacency->state != NEIGHBOR_DOWN &&
           (member->restarting || (adjacency->peer && adjacency->peer->restarting));
}

void out_adjacency_state(struct out *out, const struct member *member,
                         const struct adjacency *adjacency, bool verbose)
{
    out_styled(out, state_style(adjacency), neighbor_state_name(adjacency->state));
    if (adjacency->basis == STATE_AT_LEAST)
        out_text(out, " or later");
    if (adjacency->state == NEIGHBOR_INIT && adjacency->basis == STATE_SEEN)
        out_text(out, neighbor_is_heard(adjacency->own) ? " (one-way: receives only)"
                                                        : " (one-way: sends only)");
    if (is_restarting(member, adjacency))
        out_text(out, " (graceful restart)");
    if (verbose && adjacency->basis == STATE_FROM_LSAS)
        out_text(out, " by the LSAs");
    if (verbose)
        write_counts(out, counts_of(adjacency->own));
}

static json_t *json_costs(const struct member *member, const struct link *link)
{
    json_t *costs = json_array();
    for (uint32_t i = 0; i < link->metric_count; i++) {
        const struct metric *metric = &link->metrics[i];
        if (!metric_counts(metric, metric->topology, member->node->excluding))
            continue;
        json_t *cost = json_object();
        json_put(cost, "topology", json_unsigned(metric->topology));
        json_put(cost, "cost", json_unsigned(metric->value));
        json_push(costs, cost);
    }
    return costs;
}

static json_t *json_adjacency(const struct member *member, const struct adjacency *adjacency)
{
    static const char *const bases[] = {
        [STATE_SEEN] = "packets", [STATE_FROM_LSAS] = "lsas", [STATE_AT_LEAST] = "at-least"};
    struct exchange_counts counts = counts_of(adjacency->own);
    const struct link *link = member_link_to(member, adjacency->neighbor);
    json_t *object = json_object();
    json_put(object, "router", json_id(adjacency->neighbor));
    if (adjacency->peer)
        json_put(object, "address", json_address(&adjacency->peer->interface->address));
    json_put(object, "state", json_text(neighbor_state_name(adjacency->state)));
    json_put(object, "basis", json_text(bases[adjacency->basis]));
    json_put(object, "heard", json_boolean(!member->silent && neighbor_is_heard(adjacency->own)));
    if (is_restarting(member, adjacency))
        json_put(object, "graceful_restart", json_boolean(true));
    json_put(object, "dds", json_unsigned(counts.dds));
    json_put(object, "dd_retries", json_unsigned(counts.dd_retries));
    json_put(object, "requests", json_unsigned(counts.requests));
    json_put(object, "retransmissions", json_unsigned(counts.retransmissions));
    if (link)
        json_put(object, "costs", json_costs(member, link));
    return object;
}

void cell_adjacencies(struct table *table, const struct member *member, bool verbose)
{
    if (table_is_json(table)) {
        json_t *list = json_array();
        VEC_EACH (const struct adjacency, adjacency, member->adjacencies)
            json_push(list, json_adjacency(member, adjacency));
        cell_custom(table, NULL, list);
        return;
    }
    struct out *out = cell_open(table);
    VEC_EACH (const struct adjacency, adjacency, member->adjacencies) {
        if (adjacency != member->adjacencies.at)
            out_char(out, '\n');
        out_router_brief(out, adjacency->neighbor);
        out_char(out, ' ');
        out_adjacency_state(out, member, adjacency, verbose);
    }
    cell_close(table);
}
