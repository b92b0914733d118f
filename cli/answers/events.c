#include "cli/answers/events.h"

#include "cli/answers/differences.h"
#include "cli/answers/next_hops.h"

enum { KIND_WIDTH = 18, ROUTES_SHOWN = 12, ROUTE_INDENT = 4, CHANGE_WIDTH = 6 };

static const struct column event_columns[] = {
    {"time", NULL, 0},     {"settled", NULL, 0}, {"file", NULL, 0},
    {"frame", NULL, 0},    {"kind", NULL, 0},    {"version", NULL, 0},
    {"instance", NULL, 0}, {"area", NULL, 0},    {"routers", NULL, 0},
    {"prefix", NULL, 0},   {"message", NULL, 0}, {"changes", NULL, COLUMN_JSON_ONLY},
    {"routes", NULL, 0},
};

struct table *event_table_new(struct out *out, bool routes)
{
    return table_new(out, event_columns, COUNT_OF(event_columns) - !routes);
}

static json_t *json_changes(const struct event *event)
{
    json_t *array = json_array();
    VEC_EACH (const struct change, change, event->changes) {
        json_t *object = json_object();
        json_put(object, "router", json_id(change->router));
        json_put(object, "subject", json_text(subject_name(change->subject)));
        if (change->neighbor)
            json_put(object, "neighbor", json_id(change->neighbor));
        json_put_prefix(object, "prefix", &change->prefix);
        json_put_prefix(object, "source", &change->source);
        json_put(object, "topology", json_unsigned(change->topology));
        if (change->before != NO_METRIC)
            json_put(object, "before", json_unsigned(change->before));
        if (change->after != NO_METRIC)
            json_put(object, "after", json_unsigned(change->after));
        json_push(array, object);
    }
    VEC_EACH (const struct attribute_change, change, event->attributes)
        json_push(array, json_attribute_change(change));
    return array;
}

static void put_route(json_t *parent, const char *key, const struct kept_route *route)
{
    if (!route)
        return;
    json_t *object = json_object();
    json_put(object, "type", json_text(route_type_name(route->type)));
    json_put_costs(object, route->type, route->cost, route->type2_cost);
    json_put(object, "nexthops", json_next_hops(route->hops));
    json_put(parent, key, object);
}

static json_t *json_effects(const struct event *event)
{
    json_t *array = json_array();
    VEC_EACH (const struct route_effect, effect, event->routes) {
        json_t *object = json_object();
        json_put(object, "change", json_text(route_change_name(effect->change.kind)));
        json_put(object, "topology", json_unsigned(effect->topology));
        json_put_prefix(object, "prefix", &changed_route(&effect->change)->prefix);
        json_put_prefix(object, "source", changed_route(&effect->change)->source);
        put_route(object, "before", effect->change.before);
        put_route(object, "after", effect->change.after);
        json_push(array, object);
    }
    return array;
}

static void out_route(struct out *out, const struct kept_route *route, bool type, bool hops)
{
    if (type)
        out_printf(out, "%s ", route_type_name(route->type));
    out_number(out, route->cost);
    if (route->type == ROUTE_EXT2)
        out_printf(out, "/%u", (unsigned)route->type2_cost);
    if (hops) {
        out_text(out, " (");
        out_next_hops(out, route->hops, ", ");
        out_char(out, ')');
    }
}

static void out_effect(struct out *out, const struct route_effect *effect, size_t width)
{
    const struct route_difference *change = &effect->change;
    const struct kept_route *route = changed_route(change);
    bool both = change->before && change->after, hops = change->kind != ROUTE_COST_CHANGED;
    bool type = !both || change->before->type != change->after->type;
    out_padded(out, route_change_name(change->kind), width);
    out_char(out, ' ');
    out_prefix(out, &route->prefix);
    if (route->source->address.family != FAMILY_NONE)
        out_printf(out, " from %s", prefix_text(route->source).text);
    if (effect->topology)
        out_printf(out, " in topology %u", effect->topology);
    out_text(out, change->after ? ": " : ": was ");
    if (change->before)
        out_route(out, change->before, type, hops);
    out_text(out, both ? " to " : "");
    if (change->after)
        out_route(out, change->after, type, hops);
}

void event_row(struct table *table, const struct event *event, bool routes)
{
    bool json = table_is_json(table);
    cell_time(table, event->time);
    cell_time(table, event->settled);
    cell_number(table, event->frame.file + 1);
    cell_number(table, event->frame.number);
    cell_text(table, event_kind_name(event->kind));
    cell_number(table, event->version);
    cell_number(table, event->instance);
    if (event->has_area)
        cell_id(table, event->area);
    else
        cell_absent(table);
    cell_ids(table, event->routers.at, event->routers.count);
    cell_prefix(table, &event->prefix);
    cell_text(table, event->message);
    cell_custom(table, NULL, json ? json_changes(event) : NULL);
    if (routes && json) {
        cell_custom(table, NULL, json_effects(event));
    } else if (routes) {
        struct out *cell = cell_open(table);
        VEC_EACH (const struct route_effect, effect, event->routes) {
            out_text(cell, effect == event->routes.at ? "" : "\n");
            out_effect(cell, effect, 0);
        }
        cell_close(table);
    }
    table_end_row(table);
}

/* The worst first: what was lost matters more than what costs more. */
static void out_effects(struct out *out, const struct event *event)
{
    size_t shown = 0;
    for (enum route_change_kind kind = 0; kind < ROUTE_CHANGE_KINDS; kind++) {
        VEC_EACH (const struct route_effect, effect, event->routes) {
            if (effect->change.kind != kind || shown++ >= ROUTES_SHOWN)
                continue;
            out_spaces(out, ROUTE_INDENT);
            out_effect(out, effect, CHANGE_WIDTH);
            out_char(out, '\n');
        }
    }
    if (shown <= ROUTES_SHOWN)
        return;
    out_spaces(out, ROUTE_INDENT);
    out_text(out, "and ");
    out_grouped(out, shown - ROUTES_SHOWN);
    out_text(out, " more, which --json lists\n");
}

enum style event_style(enum event_kind kind)
{
    static const enum style styles[EVENT_KINDS] = {
        [EVENT_DATABASE] = STYLE_DIM,           [EVENT_ROUTER_LOST] = STYLE_ERROR,
        [EVENT_ROUTER_RESTART] = STYLE_WARNING, [EVENT_ROUTER_UP] = STYLE_GOOD,
        [EVENT_LINK_DOWN] = STYLE_ERROR,        [EVENT_LINK_UP] = STYLE_GOOD,
        [EVENT_TOPOLOGY_LEAVE] = STYLE_WARNING, [EVENT_PREFIX_WITHDRAWN] = STYLE_WARNING};
    return styles[kind] == STYLE_PLAIN ? STYLE_NOTE : styles[kind];
}

void out_event(struct out *out, const struct event *event, const char *instance)
{
    const char *kind = event_kind_name(event->kind);
    out_time(out, event->time, 3);
    out_spaces(out, 2);
    out_styled(out, event_style(event->kind), kind);
    out_spaces(out, KIND_WIDTH - strlen(kind));
    if (instance)
        out_printf(out, "%s: ", instance);
    out_untrusted(out, event->message);
    if (event->settled - event->time >= SECOND / 1000 && event->kind != EVENT_ADJACENCY) {
        out_style(out, STYLE_DIM);
        out_text(out, event->kind == EVENT_DATABASE ? "; learned in " : "; converged in ");
        out_duration(out, event->settled - event->time);
        out_style(out, STYLE_PLAIN);
    }
    out_char(out, '\n');
    out_effects(out, event);
}

static void cell_kinds(struct table *table, const struct churn_source *source)
{
    json_t *object = table_is_json(table) ? json_object() : NULL;
    struct out *cell = object ? NULL : cell_open(table);
    const char *joint = "";
    for (unsigned kind = 0; kind < EVENT_KINDS; kind++) {
        if (!source->kinds[kind])
            continue;
        if (object)
            json_put(object, event_kind_name(kind), json_unsigned(source->kinds[kind]));
        else
            out_printf(cell, "%s%s %s", joint, number_text(source->kinds[kind]).text,
                       event_kind_name(kind));
        joint = ", ";
    }
    if (object)
        cell_custom(table, NULL, object);
    else
        cell_close(table);
}

void write_churn(struct out *out, const struct churn *churn, size_t most)
{
    static const struct column columns[] = {
        {"events", "Events", COLUMN_RIGHT},
        {"version", NULL, COLUMN_DATA_ONLY},
        {"instance", NULL, COLUMN_DATA_ONLY},
        {"routers", "Routers", 0},
        {"prefix", "Prefix", 0},
        {"kinds", "Kinds", 0},
        {"first", NULL, COLUMN_DATA_ONLY},
        {"last", "Last", 0},
    };
    struct table *table = table_new(out, columns, COUNT_OF(columns));
    for (size_t i = 0; i < churn->ranking.count && (i < most || out->format != FORMAT_TEXT); i++) {
        const struct churn_source *source = churn->ranking.at[i];
        cell_number(table, source->events);
        cell_number(table, source->key.version);
        cell_number(table, source->key.instance);
        cell_routers(table, source->key.routers, source->key.router_count);
        cell_prefix(table, &source->key.prefix);
        cell_kinds(table, source);
        cell_time(table, source->first);
        cell_time(table, source->last);
        table_end_row(table);
    }
    table_finish(table);
}
