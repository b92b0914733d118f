#include "libspf/analysis/checks/mt.h"

const struct area_coverage *checker_coverage(struct checker *checker, const struct area *area,
                                             unsigned topology)
{
    const struct model *model = checker->model;
    if (!checker->coverages[topology]) {
        const bool **current = POOL_ARRAY(checker->scratch, const bool *, model->areas.count);
        for (size_t i = 0; i < model->areas.count; i++)
            current[i] = area_evidence(checker, &model->areas.at[i])->current;
        checker->coverages[topology] =
            coverage_of(checker->scratch, checker_topology(checker, topology), current);
    }
    return &checker->coverages[topology][area - model->areas.at];
}

enum presence router_presence(struct checker *checker, const struct router *router,
                              unsigned topology)
{
    enum presence firmest = PRESENCE_NONE;
    for (size_t i = 0; i < router->attachment_count; i++) {
        const struct attachment *at = &router->attachments[i];
        enum presence presence =
            checker_coverage(checker, at->area, topology)->presence[at->node - at->area->nodes.at];
        firmest = presence > firmest ? presence : firmest;
    }
    return firmest;
}

bool is_linked(struct checker *checker, const struct area *area, unsigned topology, uint32_t router)
{
    uint32_t vertex = router_vertex(area, router);
    return vertex != NO_VERTEX &&
           checker_coverage(checker, area, topology)->presence[vertex] == PRESENCE_LINKED;
}

bool node_is_adjacent(const struct checker *checker, const struct area *area, uint32_t vertex)
{
    const struct node *node = &area->nodes.at[vertex];
    for (size_t i = 0; area_evidence(checker, area)->current[vertex] && i < node->link_count; i++)
        if (link_is_two_way(area, &node->links[i]))
            return true;
    return false;
}

bool default_is_partial(const struct area *area)
{
    VEC_EACH (const struct node, node, area->nodes)
        if (node->encodings & 1U << ENCODING_MT)
            return true;
    return area->excluding;
}

const struct lsa_kind *live_kind(const struct checker *checker, const struct lsdb_entry *entry)
{
    const struct lsa_copy *live = lsdb_live(checker->instance, entry);
    if (!live)
        return NULL;
    struct lsa lsa = copy_lsa(live);
    return lsa_kind(checker->model->version, &lsa);
}

void read_items(const struct checker *checker, const struct lsdb_entry *entry,
                struct item_sink *sink)
{
    struct lsa lsa = copy_lsa(lsdb_live(checker->instance, entry));
    lsa_read(&lsa, &checker->instance->context, sink, NULL);
}

struct finding *finding_in_topology(struct checker *checker, const char *code,
                                    const struct area *area, unsigned topology)
{
    struct finding *finding = finding_in_area(checker, code, area->id);
    finding_topology(finding, topology);
    return finding;
}

void headline_routers(struct finding *finding, struct router_list *routers)
{
    const struct model *model = finding->checker->model;
    VEC_SORT_UNIQUE(*routers, compare_u32);
    finding_headline(finding, "%s", involve_all(finding, routers->at, routers->count));
    VEC_EACH (const uint32_t, id, *routers) {
        const struct router *router = model_router(model, *id);
        const struct node *node = finding->has_area
                                      ? area_node(model_area(model, finding->area), *id)
                                  : router ? router->attachments->node
                                           : NULL;
        if (node)
            finding_cite(finding, node->lsa);
    }
}

const char *item_words(const struct checker *checker, const struct item *item)
{
    struct pool *pool = checker->scratch;
    if (item->kind == ITEM_PREFIX)
        return pool_printf(pool, "prefix %s", prefix_text(&item->prefix.prefix).text);
    if (item->kind == ITEM_BORDER_ROUTER)
        return pool_printf(pool, "the ASBR summary of %s",
                           router_words(checker, item->border_router.router));
    if (item->link.type != LINK_TRANSIT)
        return pool_printf(pool, "the link to %s", router_words(checker, item->link.neighbor));
    return pool_printf(pool, "the link to the LAN of DR %s",
                       item->link.neighbor ? router_words(checker, item->link.neighbor)
                                           : id_text(item->link.neighbor_interface_id).text);
}
