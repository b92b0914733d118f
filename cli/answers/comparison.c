#include "cli/answers/comparison.h"

#include "cli/answers/doubt.h"
#include "cli/answers/next_hops.h"

static const struct column columns[] = {
    {"router", NULL, COLUMN_DATA_ONLY},
    {"prefix", "Prefix", 0},
    {"verdict", "Verdict", 0},
    {"table", "Table", 0},
    {"computed", "Computed", 0},
    {"reason", "Likely cause", 0},
    {"uncertain", "", 0},
};

static const char *const verdicts[] = {"same", "differs", "missing", "extra"};

static const char *const protocols[] = {
    [PROTOCOL_OSPF] = "ospf",       [PROTOCOL_CONNECTED] = "connected",
    [PROTOCOL_DISCARD] = "discard", [PROTOCOL_STATIC] = "static",
    [PROTOCOL_BGP] = "bgp",         [PROTOCOL_OTHER] = "other",
};

static const char *const causes[] = {
    [MISMATCH_CONNECTED] = "the subnet is connected, so this table has no OSPF route for it",
    [MISMATCH_OTHER_PROTOCOL] = "a better route of another protocol is installed",
    [MISMATCH_PATH_LIMIT] = "a limit on ECMP paths (maximum-paths)",
    [MISMATCH_CUT] =
        "the table is cut off or has an unreadable line, or the database is from a different time",
    [MISMATCH_INCOMPLETE] = "the input lacks a part of this router's database",
    [MISMATCH_FILTER] = "a filter, another protocol's route, or a database from a different time",
    [MISMATCH_NOT_ADVERTISED] =
        "no LSA has it: the database is incomplete or from a different time",
    [MISMATCH_UNUSABLE] =
        "its LSAs give no path: the database is incomplete or from a different time",
    [MISMATCH_TYPE] = "different path type: the database is incomplete or from a different time",
    [MISMATCH_COST] = "different cost: the database is incomplete or from a different time",
    [MISMATCH_NEXT_HOPS] = "different next hops: a filter, or a database from a different time",
};

struct table *comparison_table_new(struct out *out)
{
    return table_new(out, columns, COUNT_OF(columns));
}

/* NULL if the form does not tell. */
static const char *printed_type_name(const struct printed_route *route)
{
    static const char *const names[PRINTED_ANY + 1] = {
        [PRINTED_INTRA] = "intra",       [PRINTED_INTER] = "inter",
        [PRINTED_EXT1] = "ext1",         [PRINTED_EXT2] = "ext2",
        [PRINTED_INTERNAL] = "internal", [PRINTED_EXTERNAL] = "external"};
    return names[route->types];
}

static json_t *json_printed(const struct printed_route *route)
{
    json_t *object = json_object(), *hops = json_array();
    json_put(object, "line", json_unsigned(route->line));
    json_put(object, "protocol", json_text(protocols[route->protocol]));
    if (route->protocol == PROTOCOL_OSPF && printed_type_name(route))
        json_put(object, "type", json_text(printed_type_name(route)));
    if (route->metric.shown)
        json_put(object,
                 route->types == PRINTED_EXT2  ? "type2_cost"
                 : route->types & PRINTED_EXT2 ? "metric"
                                               : "cost",
                 json_unsigned(route->metric.value));
    if (route->cost.shown)
        json_put(object, "cost", json_unsigned(route->cost.value));
    VEC_EACH (const struct printed_hop, hop, route->hops) {
        json_t *entry = json_object();
        if (hop->attached)
            json_put(entry, "attached", json_true());
        json_put_address(entry, "address", &hop->address);
        json_push(hops, entry);
    }
    json_put(object, "nexthops", hops);
    return object;
}

static void out_printed(struct out *out, const struct printed_route *route)
{
    if (route->protocol != PROTOCOL_OSPF) {
        out_text(out, protocols[route->protocol]);
        return;
    }
    out_text(out, printed_type_name(route) ? printed_type_name(route) : "ospf");
    if (route->metric.shown)
        out_printf(out, " %u", route->metric.value);
    if (route->cost.shown && route->types == PRINTED_EXT2)
        out_printf(out, " (cost %u)", route->cost.value);
    else if (route->cost.shown && !route->metric.shown)
        out_printf(out, " %u", route->cost.value);
    VEC_EACH (const struct printed_hop, hop, route->hops)
        if (hop->address.family != FAMILY_NONE)
            out_printf(out, "\nvia %s", address_text(&hop->address).text);
        else
            out_text(out, hop->attached ? "\nattached" : "\nvia an interface");
}

static void cell_printed(struct table *table, const struct printed_route *route)
{
    if (table_is_json(table)) {
        cell_custom(table, NULL, route ? json_printed(route) : json_null());
    } else if (route) {
        out_printed(cell_open(table), route);
        cell_close(table);
    } else {
        cell_absent(table);
    }
}

static void cell_computed(struct table *table, const struct compared_route *row)
{
    if (row->type == ROUTE_NONE) {
        cell_custom(table, NULL, table_is_json(table) ? json_null() : NULL);
    } else if (table_is_json(table)) {
        json_t *object = json_object();
        json_put(object, "type", json_text(route_type_name(row->type)));
        json_put_costs(object, row->type, row->cost, row->type2_cost);
        json_put(object, "nexthops", json_next_hops(&row->hops));
        cell_custom(table, NULL, object);
    } else {
        struct out *out = cell_open(table);
        if (row->type == ROUTE_EXT2)
            out_printf(out, "ext2 %u (cost %u)\n", row->type2_cost, row->cost);
        else
            out_printf(out, "%s %u\n", route_type_name(row->type), row->cost);
        out_next_hops(out, &row->hops, "\n");
        cell_close(table);
    }
}

void write_compared_route(struct table *table, uint32_t router, const struct comparison *comparison,
                          const struct compared_route *row)
{
    const char *reason = causes[row->cause];
    if (row->cause == MISMATCH_RFC1583)
        reason = comparison->rfc1583 ? "RFC1583Compatibility is off: --rfc1583 off gives this route"
                                     : "the router acts as if RFC1583Compatibility were on";
    cell_id(table, router);
    cell_style(table, STYLE_NAME);
    cell_prefix(table, &row->prefix);
    cell_text(table, verdicts[row->agreement]);
    cell_printed(table, row->printed);
    cell_computed(table, row);
    cell_custom(table, reason,
                !table_is_json(table) ? NULL
                : reason              ? json_text(reason)
                                      : json_null());
    cell_doubt(table, row->doubt);
    table_end_row(table);
}
