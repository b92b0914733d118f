#include "cli/answers/doubt.h"
#include "cli/query/lookup.h"
#include "cli/summary/drained.h"
#include "cli/summary/externals.h"
#include "libspf/analysis/inventory.h"
#include "libspf/model/completeness.h"
#include "libspf/words.h"

enum { LISTED_AREAS = 32, LISTED_ROUTERS = 16, LISTED_SPEAKERS = 24, NAMED_GAPS = 3 };

static const struct {
    const char *key, *noun, *remark;
} gap_names[GAP_KINDS] = {
    [GAP_UNSEEN_LSA] = {"lsas", "LSA", "listed in a DD, request or ack, but never seen"},
    [GAP_OUTDATED_LSA] = {"newer_instances", "LSA", "with a newer instance than any seen"},
    [GAP_ROUTER] = {"router_lsas", "router", "with no router-LSA"},
    [GAP_LAN] = {"network_lsas", "transit network", "with no network-LSA"},
    [GAP_UNPRINTED_LSA] = {"bodies", "LSA", "truncated, or listed without a body"},
    [GAP_UNPRINTED_TYPE] = {"types", "type", "of LSA implied but not printed"},
};

static const struct {
    const char *key, *words;
} encoding_names[] = {
    [ENCODING_ORDINARY] = {"ordinary", "ordinary LSAs"},
    [ENCODING_MT] = {"mt", "MT-OSPFv3"},
    [ENCODING_EXTENDED] = {"extended", "extended LSAs (RFC 8362)"},
    [ENCODING_TRAFFIC_CLASS] = {"traffic_class", "TC-LSAs (dst/src routing)"},
};

static void write_heading(struct out *out, const struct model *model,
                          const struct inventory *inventory)
{
    out_char(out, '\n');
    out_styled(out, STYLE_HEADING, instance_text(model).text);
    if (model->version == 3 && model_family(model, 0) == FAMILY_IPV4)
        out_text(out, " (IPv4)");
    out_text(out, ": ");
    out_count(out, inventory->router_ids.count, "router");
    out_text(out, " in ");
    out_count(out, model->areas.count, "area");
    out_text(out, ", ");
    out_count(out, inventory->lsas, "LSA");
    if (inventory->as_scope_lsas) {
        out_text(out, " (");
        out_grouped(out, inventory->as_scope_lsas);
        out_text(out, " of AS scope)");
    }
    out_char(out, '\n');
}

static void name_unprinted(struct out *text, const struct model *model, const struct gap *gap)
{
    const char *type = lsa_kind_of_type(model->version, gap->type)->name;
    if (gap->kind == GAP_UNPRINTED_TYPE) {
        out_printf(text, "%s-LSAs", type);
        if (model->areas.count > 1 && lsa_scope(model->version, gap->type) != SCOPE_AS)
            out_printf(text, " in area %s", area_id_text(gap->area).text);
    } else if (gap->type && gap->router) {
        out_printf(text, "%s-LSA %s of ", type, id_text(gap->lsa_id).text);
        out_router_brief(text, gap->router);
    } else {
        out_printf(text, "line %u", gap->frame.number);
    }
}

static void name_gap(struct out *text, const struct model *model, const struct gap *gap)
{
    if (gap->kind >= GAP_UNPRINTED_LSA) {
        name_unprinted(text, model, gap);
        return;
    }
    if (gap->kind == GAP_LAN && model->version == 2) {
        out_id(text, gap->lan_id);
        return;
    }
    if (gap->kind == GAP_UNSEEN_LSA || gap->kind == GAP_OUTDATED_LSA)
        out_printf(text, "%s-LSA %s of ",
                   lsa_kind_of_type(model->version, (uint16_t)gap->lsa->key.type)->name,
                   id_text(gap->lsa->key.id).text);
    else if (gap->kind == GAP_LAN)
        out_printf(text, "interface %u of ", gap->lan_id);
    out_router_brief(text, gap->router);
    if (gap->kind == GAP_ROUTER && model->areas.count > 1)
        out_printf(text, " in area %s", area_id_text(gap->area).text);
}

static void list_gaps(struct out *text, const struct model *model, const struct completeness *found,
                      enum gap_kind kind)
{
    out_char(text, '\n');
    out_count(text, found->counts[kind], gap_names[kind].noun);
    out_printf(text, " %s: ", gap_names[kind].remark);
    size_t named = 0;
    VEC_EACH (const struct gap, gap, found->gaps)
        if (gap->kind == kind && named++ < NAMED_GAPS)
            name_gap(fact_item(text), model, gap);
    out_text(text, named > NAMED_GAPS ? ", ..." : "");
}

static bool is_complete(const struct model *model, const struct completeness *found)
{
    return model->routers.count && !found->gaps.count && !database_doubt(model).reason;
}

static void write_reason(struct out *text, const struct model *model, struct doubt doubt)
{
    out_text(text, doubt.reason ? "complete for the areas below" : "complete");
    out_text(text, ", as shown by ");
    out_database_proofs(text, model);
}

static void write_completeness(struct out *out, const struct model *model)
{
    struct out *text = fact_begin(out);
    struct completeness found = model_completeness(text->pool, model);
    bool complete = is_complete(model, &found);
    struct doubt doubt = network_doubt(model);
    if (complete)
        write_reason(text, model, doubt);
    else if (model->routers.count && !found.gaps.count)
        out_text(text,
                 doubt.reason == DOUBT_LSAS_MISSING ? "incomplete" : "not known to be complete");
    else if (found.live_lsas && !model->routers.count)
        out_text(text, "incomplete: it has no router-LSA");
    else if (found.live_lsas)
        out_text(text, model->instance->printed
                           ? "incomplete: the routers have LSAs that the input lacks"
                           : "incomplete: the routers have LSAs that this capture lacks");
    else if (only_hellos(model->instance))
        out_text(text, "none: there are only Hellos, which carry no LSAs");
    else
        out_text(text, "none: the capture contains no current LSA");
    for (enum gap_kind kind = 0; kind < GAP_KINDS && found.live_lsas; kind++)
        if (found.counts[kind])
            list_gaps(text, model, &found, kind);
    fact_end(out, "Database", complete ? STYLE_GOOD : STYLE_WARNING, text);
    if (found.aged_out_lsas) {
        text = fact_begin(out);
        out_count(text, found.aged_out_lsas, "LSA");
        out_text(text, ", because no refresh was seen for an hour; --at shows an earlier time");
        fact_end(out, "Aged out", STYLE_WARNING, text);
    }
    if (!doubt.reason)
        return;
    text = fact_begin(out);
    out_text(text, doubt_text(text->pool, model, doubt));
    fact_end(out, "Uncertain", STYLE_WARNING, text);
}

static void write_extensions(struct out *out, const struct model *model,
                             const struct inventory *inventory)
{
    struct out *text = fact_begin(out);
    for (unsigned id = 1; id < TOPOLOGIES; id++) {
        if (model->has_topology[id] && !out_size(text))
            out_short(text, topology_text(model, 0));
        if (model->has_topology[id])
            out_short(fact_item(text), topology_text(model, id));
    }
    fact_end(out, "Topologies", STYLE_NAME, text);
    text = fact_begin(out);
    for (size_t i = 0; i < COUNT_OF(encoding_names); i++)
        if (inventory->encodings & 1U << i && inventory->encodings != 1U << ENCODING_ORDINARY)
            out_text(fact_item(text), encoding_names[i].words);
    fact_end(out, "Encodings", STYLE_NAME, text);
}

static void write_areas(struct out *out, const struct model *model,
                        const struct inventory *inventory)
{
    static const struct column columns[] = {
        {NULL, "Area", 0},
        {NULL, "Type", 0},
        {NULL, "Routers", COLUMN_RIGHT},
        {NULL, "ABRs", COLUMN_RIGHT},
        {NULL, "ASBRs", COLUMN_RIGHT},
        {NULL, "LANs", COLUMN_RIGHT},
        {NULL, "LSAs", COLUMN_RIGHT},
        {NULL, "Complete", 0},
    };
    struct table *table = summary_table(out, columns, COUNT_OF(columns));
    for (size_t i = 0; i < inventory->areas.count && i < LISTED_AREAS; i++) {
        const struct area_inventory *counts = &inventory->areas.at[i];
        cell_area(table, counts->area->id);
        cell_text(table,
                  counts->area->id == BACKBONE ? "backbone" : area_kind_name(counts->area->kind));
        cell_grouped(table, counts->area->nodes.count);
        cell_grouped(table, counts->border_routers);
        cell_grouped(table, counts->boundary_routers);
        cell_grouped(table, counts->area->lans.count);
        cell_grouped(table, counts->lsas);
        cell_area_evidence(table, model, counts->area->id);
        table_end_row(table);
    }
    summary_table_finish(out, table, inventory->areas.count);
}

static void write_routers(struct out *out, const struct model *model,
                          const struct inventory *inventory)
{
    bool has_packets = map_count(&model->instance->senders);
    static const struct column without_packets[] = {
        {NULL, "Router", 0}, {NULL, "Role", 0}, {NULL, "Areas", 0}};
    static const struct column columns[] = {{NULL, "Router", 0},
                                            {NULL, "Role", 0},
                                            {NULL, "Packets", COLUMN_RIGHT},
                                            {NULL, "Areas", 0}};
    static const char *const roles[] = {
        [ROUTER_B] = "ABR", [ROUTER_E] = "ASBR", [ROUTER_B | ROUTER_E] = "ABR, ASBR"};
    struct table *table = !has_packets
                              ? summary_table(out, without_packets, COUNT_OF(without_packets))
                              : summary_table(out, columns, COUNT_OF(columns));
    VEC_EACH (const uint32_t, id, inventory->router_ids) {
        const struct router *router = model_router(model, *id);
        cell_router(table, *id);
        cell_text(table, router ? roles[router_flags(router) & (ROUTER_B | ROUTER_E)] : NULL);
        if (has_packets)
            cell_grouped(table, packets_sent(model, *id));
        struct out *areas = cell_open(table);
        out_text(areas, router ? "" : "(no current router-LSA)");
        for (size_t i = 0; router && i < router->attachment_count; i++) {
            out_text(areas, i ? ", " : "");
            out_short(areas, area_id_text(router->attachments[i].area->id));
        }
        cell_close(table);
        table_end_row(table);
    }
    (void)table_finish(table);
}

static void write_speakers(struct out *out, const struct model *model)
{
    static const struct column columns[] = {{NULL, "Router", 0},
                                            {NULL, "Address", 0},
                                            {NULL, "Area", 0},
                                            {NULL, "Hello/dead", 0},
                                            {NULL, "Neighbors", 0}};
    struct speakers speakers = sorted_speakers(model->pool, model->instance);
    if (!speakers.count)
        return;
    struct table *table = summary_table(out, columns, COUNT_OF(columns));
    for (size_t i = 0; i < speakers.count && i < LISTED_SPEAKERS; i++) {
        const struct speaker *speaker = speakers.at[i];
        cell_router(table, speaker->key.router);
        cell_address(table, &speaker->key.address);
        cell_area(table, speaker->key.area);
        out_printf(cell_open(table), "%u/%u s", speaker->hello.hello_interval,
                   speaker->hello.dead_interval);
        cell_close(table);
        if (!speaker->neighbors.count) {
            cell_text(table, "none");
        } else if (speaker->neighbors.count <= NAMED_GAPS) {
            cell_routers(table, speaker->neighbors.at, speaker->neighbors.count);
        } else {
            out_count(cell_open(table), speaker->neighbors.count, "router");
            cell_close(table);
        }
        table_end_row(table);
    }
    summary_table_finish(out, table, speakers.count);
}

void summarize_network(struct out *out, const struct model *model)
{
    struct inventory inventory = inventory_of(model->pool, model);
    write_heading(out, model, &inventory);
    write_completeness(out, model);
    write_extensions(out, model, &inventory);
    summarize_externals(out, model);
    summarize_drained(out, model);
    if (inventory.lsas)
        write_areas(out, model, &inventory);
    if (!model->routers.count)
        write_speakers(out, model);
    else if (inventory.router_ids.count <= LISTED_ROUTERS)
        write_routers(out, model, &inventory);
    summarize_settings(out, model);
}

static json_t *areas_json(const struct model *model, const struct inventory *inventory)
{
    json_t *areas = json_array();
    VEC_EACH (const struct area_inventory, counts, inventory->areas) {
        json_t *area = json_object();
        json_put(area, "area", json_id(counts->area->id));
        json_put(area, "kind", json_text(area_kind_name(counts->area->kind)));
        json_put(area, "routers", json_unsigned(counts->area->nodes.count));
        json_put(area, "abrs", json_unsigned(counts->border_routers));
        json_put(area, "asbrs", json_unsigned(counts->boundary_routers));
        json_put(area, "lans", json_unsigned(counts->area->lans.count));
        json_put(area, "lsas", json_unsigned(counts->lsas));
        put_area_evidence(area, model, counts->area->id);
        json_push(areas, area);
    }
    return areas;
}

static json_t *routers_json(const struct model *model, const struct inventory *inventory)
{
    json_t *routers = json_array();
    VEC_EACH (const uint32_t, id, inventory->router_ids) {
        const struct router *router = model_router(model, *id);
        const char *name = names_find(model->instance->names, *id);
        json_t *object = json_object(), *areas = json_array();
        for (size_t i = 0; router && i < router->attachment_count; i++)
            json_push(areas, json_id(router->attachments[i].area->id));
        json_put(object, "router", json_id(*id));
        if (name)
            json_put(object, "name", json_text(name));
        json_put(object, "areas", areas);
        json_put(object, "packets", json_unsigned(packets_sent(model, *id)));
        json_push(routers, object);
    }
    return routers;
}

json_t *summarize_network_json(const struct model *model)
{
    struct inventory inventory = inventory_of(model->pool, model);
    struct completeness found = model_completeness(model->pool, model);
    json_t *topologies = json_array(), *encodings = json_array(), *missing = json_object();
    for (unsigned id = 0; id < TOPOLOGIES; id++)
        if (!id || model->has_topology[id])
            json_push(topologies, json_unsigned(id));
    for (size_t i = 0; i < COUNT_OF(encoding_names); i++)
        if (inventory.encodings & 1U << i)
            json_push(encodings, json_text(encoding_names[i].key));
    for (size_t kind = 0; kind < (model->instance->printed ? GAP_KINDS : GAP_UNPRINTED_LSA); kind++)
        json_put(missing, gap_names[kind].key, json_unsigned(found.counts[kind]));
    json_t *object = json_object();
    json_put(object, "version", json_unsigned(model->version));
    json_put(object, "instance", json_unsigned(model->instance_id));
    json_put(object, "lsas", json_unsigned(inventory.lsas));
    json_put(object, "complete", json_boolean(is_complete(model, &found)));
    json_put(object, "uncertain", json_boolean(network_doubt(model).reason));
    json_put(object, "missing", missing);
    json_put(object, "topologies", topologies);
    json_put(object, "encodings", encodings);
    json_put(object, "areas", areas_json(model, &inventory));
    json_put(object, "routers", routers_json(model, &inventory));
    summarize_externals_json(object, model);
    json_put(object, "drained", summarize_drained_json(model));
    json_put(object, "inferred", summarize_settings_json(model));
    return object;
}
