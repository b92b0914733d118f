#include "cli/answers/differences.h"

#include "cli/answers/next_hops.h"

static const struct column columns[] = {
    {"version", NULL, COLUMN_DATA_ONLY},
    {"instance", NULL, COLUMN_DATA_ONLY},
    {"topology", NULL, COLUMN_DATA_ONLY},
    {"against", NULL, COLUMN_DATA_ONLY},
    {"change", "Change", 0},
    {"kind", "Kind", 0},
    {"area", "Area", 0},
    {"router", "Router", 0},
    {"neighbor", "To", 0},
    {"prefix", "Prefix", 0},
    {"source", "Source", 0},
    {"interface", NULL, COLUMN_DATA_ONLY},
    {NULL, "Interface", COLUMN_TEXT_ONLY},
    {"before", "Before", 0},
    {"after", "After", 0},
    {"address", NULL, COLUMN_DATA_ONLY},
    {"uncertain", "", 0},
};

static const struct {
    uint8_t bit;
    const char *name, *text;
} router_bits[] = {{ROUTER_B, "B", "ABR"},   {ROUTER_E, "E", "ASBR"},     {ROUTER_V, "V", "V bit"},
                   {ROUTER_W, "W", "W bit"}, {ROUTER_NT, "Nt", "Nt bit"}, {ROUTER_H, "H", "H bit"}};

struct table *diff_table(struct out *out)
{
    return table_new(out, columns, COUNT_OF(columns));
}

struct table *plan_diff_table(struct out *out)
{
    struct column renamed[COUNT_OF(columns)];
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        renamed[i] = columns[i];
        if (columns[i].key && strcmp(columns[i].key, "before") == 0)
            renamed[i] = (struct column){"planned", "Planned", 0};
        if (columns[i].key && strcmp(columns[i].key, "after") == 0)
            renamed[i] = (struct column){"built", "Built", 0};
    }
    return table_new(out, renamed, COUNT_OF(renamed));
}

static void begin_row(const struct diff_rows *rows, const char *change, bool before, bool after)
{
    if (rows->against_plan)
        change = !after ? "missing" : !before ? "extra" : "differs";
    cell_number(rows->table, rows->version);
    cell_number(rows->table, rows->instance);
    cell_number(rows->table, rows->topology);
    cell_number_if(rows->table, rows->against != rows->topology, rows->against);
    cell_style(rows->table, !after ? STYLE_ERROR : !before ? STYLE_GOOD : STYLE_WARNING);
    cell_text(rows->table, change);
}

static void cell_router_or_none(const struct diff_rows *rows, bool present, uint32_t router)
{
    if (!present) {
        cell_absent(rows->table);
    } else if (rows->out->format != FORMAT_TEXT) {
        cell_id(rows->table, router);
    } else {
        out_router_brief(cell_open(rows->table), router);
        cell_close(rows->table);
    }
}

static const char *kind_of(const struct fact *fact)
{
    static const char *const adverts[] = {"network", "stub", "summary", "nssa", "external", "asbr"};
    if (fact->kind == FACT_PREFIX)
        return adverts[fact->advert->kind];
    if (fact->kind == FACT_LINK)
        return fact->link->type == LINK_VIRTUAL ? "virtual-link" : "link";
    return fact->kind == FACT_DR ? "dr" : "router";
}

/* From the router to the interface. */
static void write_subject(const struct diff_rows *rows, const struct fact *fact)
{
    static const struct ip_prefix none;
    const struct link *link = fact->link;
    const struct advert *advert = fact->advert;
    if (advert) {
        cell_router_or_none(rows, advert->kind != ADVERT_LAN, advert->adv_router);
        cell_router_or_none(rows, advert->kind == ADVERT_ASBR, advert->target);
    } else {
        cell_router_or_none(rows, link || fact->node,
                            link         ? link->router
                            : fact->node ? fact->node->id
                                         : 0);
        cell_router_or_none(rows, link && link->type != LINK_TRANSIT, link ? link->neighbor : 0);
    }
    cell_prefix(rows->table, advert ? &advert->prefix : fact->lan ? &fact->lan->prefix : &none);
    cell_prefix(rows->table, advert ? &advert->extra->source : &none);
    if (link && !interface_is_invented(link->interface_id))
        cell_id(rows->table, link->interface_id);
    else
        cell_absent(rows->table);
}

/* The router's own on the link; of no family if it is unknown, or the fact is no link. */
static const struct ip_address *link_address(const struct fact *fact)
{
    static const struct ip_address none;
    const struct link *link = fact ? fact->link : NULL;
    return !link ? &none : link->ipv4.family != FAMILY_NONE ? &link->ipv4 : &link->ipv6;
}

static bool has_parallel_link(const struct fact *fact)
{
    size_t count = 0;
    const struct link *link = fact ? fact->link : NULL;
    if (link && link->type != LINK_TRANSIT)
        (void)area_links_to(fact->area, link->router, link->type, link->neighbor, &count);
    return count > 1;
}

/* Text names the interface only where the two routers do not tell the link. */
static void cell_interface(const struct diff_rows *rows, const struct difference *difference)
{
    const struct fact *fact = difference->after ? difference->after : difference->before;
    bool parallel = has_parallel_link(difference->before) || has_parallel_link(difference->after);
    if (parallel && link_address(fact)->family != FAMILY_NONE) {
        cell_address(rows->table, link_address(fact));
    } else if (!parallel || interface_is_invented(fact->link->interface_id)) {
        cell_absent(rows->table);
    } else {
        out_printf(cell_open(rows->table), "id %u", fact->link->interface_id);
        cell_close(rows->table);
    }
}

static void describe_router(const struct fact *fact, struct out *text, json_t *object)
{
    json_t *bits = json_array();
    out_text(text, fact->isolated ? "isolated" : "connected");
    for (size_t i = 0; i < COUNT_OF(router_bits); i++) {
        if (fact->node->flags & router_bits[i].bit) {
            out_printf(text, ", %s",
                       text->format == FORMAT_TEXT ? router_bits[i].text : router_bits[i].name);
            json_push(bits, json_text(router_bits[i].name));
        }
    }
    json_put(object, "isolated", json_boolean(fact->isolated));
    json_put(object, "flags", bits);
}

static void describe_advert(const struct advert *advert, struct out *text, json_t *object)
{
    const struct advert_extra *extra = advert->extra;
    if (advert->kind == ADVERT_EXTERNAL || advert->kind == ADVERT_NSSA) {
        out_text(text, advert->type2 ? ", ext2" : ", ext1");
        json_put(object, "type", json_text(advert->type2 ? "ext2" : "ext1"));
    }
    if (extra->forwarding.family != FAMILY_NONE) {
        out_printf(text, ", via %s", address_text(&extra->forwarding).text);
        json_put(object, "forwarding", json_address(&extra->forwarding));
    }
    if (extra->tag) {
        out_printf(text, ", tag %u", extra->tag);
        json_put(object, "tag", json_unsigned(extra->tag));
    }
    if (advert->options & PREFIX_P) {
        out_text(text, ", P");
        json_put(object, "propagate", json_true());
    }
    if (advert->options & PREFIX_NU) {
        out_text(text, ", NU");
        json_put(object, "no_unicast", json_true());
    }
}

static void cell_fact(const struct diff_rows *rows, struct out *text, const struct fact *fact)
{
    if (!fact) {
        cell_absent(rows->table);
        return;
    }
    json_t *object = json_object();
    out_clear(text);
    if (fact->kind == FACT_ROUTER) {
        describe_router(fact, text, object);
    } else if (fact->kind == FACT_DR) {
        out_router_brief(text, fact->lan->dr);
        json_put(object, "dr", json_id(fact->lan->dr));
    } else {
        out_printf(text, "cost %u", fact->cost);
        json_put(object, "cost", json_unsigned(fact->cost));
    }
    if (fact->advert)
        describe_advert(fact->advert, text, object);
    cell_custom(rows->table, out_string(text), object);
}

void write_difference(const struct diff_rows *rows, const struct difference *difference,
                      struct doubt doubt)
{
    const struct fact *before = difference->before, *after = difference->after;
    const struct fact *fact = after ? after : before;
    begin_row(rows, !after ? "removed" : !before ? "added" : "changed", before, after);
    cell_text(rows->table, kind_of(fact));
    if (fact->area)
        cell_area(rows->table, fact->area->id);
    else
        cell_absent(rows->table);
    write_subject(rows, fact);
    cell_interface(rows, difference);
    cell_fact(rows, rows->words, before);
    cell_fact(rows, rows->words, after);
    cell_address(rows->table, link_address(fact));
    cell_doubt(rows->table, doubt);
    table_end_row(rows->table);
}

static json_t *json_attribute_value(const struct attribute_change *change,
                                    const struct attribute_value *value)
{
    json_t *object = json_object(), *values = json_array();
    VEC_EACH (const struct attribute_number, number, value->numbers)
        json_push(values, json_unsigned(number->value));
    json_put(object, "values", values);
    if (change->kind == ATTRIBUTE_PREFIX_SID)
        json_put(object, "algorithm", json_unsigned(change->algorithm));
    if (change->kind == ATTRIBUTE_PREFIX_SID || change->kind == ATTRIBUTE_ADJACENCY_SID) {
        json_put(object, "is_label", json_boolean(value->numbers.at->is_label));
        json_put(object, "flags", json_unsigned(value->numbers.at->flags));
    }
    if (change->kind == ATTRIBUTE_OPAQUE) {
        json_put(object, "ls_type", json_unsigned(change->lsa.type));
        json_put(object, "ls_id", json_id(change->lsa.id));
    }
    return object;
}

json_t *json_attribute_change(const struct attribute_change *change)
{
    json_t *object = json_object();
    json_put(object, "router", json_id(change->lsa.adv_router));
    json_put(object, "subject", json_text(attribute_kind_name(change->kind)));
    if (change->link.neighbor)
        json_put(object, "neighbor", json_id(change->link.neighbor));
    json_put_address(object, "address", &change->link.address);
    json_put_prefix(object, "prefix", &change->prefix);
    json_put(object, "topology", json_unsigned(change->topology));
    if (change->before.present)
        json_put(object, "old", json_attribute_value(change, &change->before));
    if (change->after.present)
        json_put(object, "new", json_attribute_value(change, &change->after));
    return object;
}

static void cell_attribute(const struct diff_rows *rows, const struct attribute_change *change,
                           const struct attribute_value *value)
{
    if (!value->present) {
        bool is_switch = change->kind == ATTRIBUTE_SR || change->kind == ATTRIBUTE_TE;
        cell_custom(rows->table, is_switch ? "off" : NULL, NULL);
        return;
    }
    struct pool *pool = pool_new(rows->out->pool);
    const char *text = attribute_value_text(pool, change->kind, value);
    if (change->kind == ATTRIBUTE_SR)
        text = pool_printf(pool, "on, %s", text);
    if (change->kind == ATTRIBUTE_OPAQUE && (value == &change->before || !change->before.present))
        text = pool_printf(pool, "%s, %s", attribute_lsa_text(pool, change), text);
    if (change->algorithm)
        text = pool_printf(pool, "%s, algorithm %u", text, change->algorithm);
    if (change->topology)
        text = pool_printf(pool, "%s, topology %u", text, change->topology);
    cell_custom(rows->table, text, json_attribute_value(change, value));
    pool_free(pool);
}

void write_attribute_change(const struct diff_rows *rows, const struct attribute_change *change,
                            struct doubt doubt)
{
    bool before = change->before.present, after = change->after.present;
    begin_row(rows, !after ? "removed" : !before ? "added" : "changed", before, after);
    cell_text(rows->table, attribute_kind_name(change->kind));
    if (lsa_scope(rows->version, (uint16_t)change->lsa.type) == SCOPE_AS)
        cell_absent(rows->table);
    else
        cell_area(rows->table, change->lsa.area);
    cell_router_or_none(rows, true, change->lsa.adv_router);
    cell_router_or_none(rows, change->link.neighbor, change->link.neighbor);
    cell_prefix(rows->table, &change->prefix);
    cell_absent(rows->table);
    cell_absent(rows->table);
    cell_address(rows->table, &change->link.address);
    cell_attribute(rows, change, &change->before);
    cell_attribute(rows, change, &change->after);
    cell_address(rows->table, &change->link.address);
    cell_doubt(rows->table, doubt);
    table_end_row(rows->table);
}

static json_t *json_kept_route(const struct kept_route *route)
{
    json_t *object = json_object();
    json_put(object, "type", json_text(route_type_name(route->type)));
    json_put(object, "area", json_id(route->area));
    json_put_costs(object, route->type, route->cost, route->type2_cost);
    json_put(object, "nexthops", json_next_hops(route->hops));
    return object;
}

static void cell_route(struct table *table, const struct kept_route *route)
{
    if (!route || table_is_json(table)) {
        cell_custom(table, NULL, route ? json_kept_route(route) : NULL);
        return;
    }
    struct out *cell = cell_open(table);
    out_printf(cell, "%s ", route_type_name(route->type));
    if (route->type == ROUTE_EXT2)
        out_printf(cell, "%u+", route->type2_cost);
    out_printf(cell, "%u, ", route->cost);
    out_next_hops(cell, route->hops, "\n  and ");
    cell_close(table);
}

void write_route_change(const struct diff_rows *rows, uint32_t router,
                        const struct route_difference *change, struct doubt doubt)
{
    bool data = rows->out->format != FORMAT_TEXT; /* text has both in its title */
    begin_row(rows, route_change_name(change->kind), change->before, change->after);
    cell_text(rows->table, data ? "route" : NULL);
    cell_absent(rows->table);
    cell_router_or_none(rows, data, router);
    cell_absent(rows->table);
    cell_prefix(rows->table, &changed_route(change)->prefix);
    cell_prefix(rows->table, changed_route(change)->source);
    cell_absent(rows->table);
    cell_absent(rows->table);
    cell_route(rows->table, change->before);
    cell_route(rows->table, change->after);
    cell_absent(rows->table);
    cell_doubt(rows->table, doubt);
    table_end_row(rows->table);
}
