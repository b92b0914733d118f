/* Destination/source routes: draft-xu-ospf-multi-homing-ipv6-00. */
#include "libspf/analysis/checks/mt.h"
#include "libspf/spf/fib.h"

/* All routes for one source prefix. */
struct source_routes {
    struct ip_prefix prefix;
    struct router_list egresses;
    struct frames frames;
    size_t destinations;
    bool reachable;
    const struct area *area; /* of some advertisement, or NULL */
};

static bool is_reachable(struct checker *checker, const struct candidate *candidate)
{
    const struct model *model = checker->model;
    const struct router *router = model_router(model, candidate->advert->adv_router);
    if (candidate->area == NO_INDEX)
        return router ? router_is_alive(checker, router->id)
                      : checker_topology(checker, 0)
                                ->boundary_routers.at[candidate->vertex]
                                .summary_count > 0;
    const struct area *area = &model->areas.at[candidate->area];
    return candidate->vertex != NO_VERTEX &&
           area_evidence(checker, area)->current[candidate->vertex] &&
           (area->nodes.count == 1 ||
            vertex_has_edges(checker_coverage(checker, area, 0)->graph, candidate->vertex));
}

static void note_destination(struct checker *checker, struct source_routes *source,
                             const struct destination *destination)
{
    source->destinations++;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        VEC_PUSH(checker->scratch, source->egresses, candidate->advert->adv_router);
        frames_add(&source->frames, lsdb_live(checker->instance, candidate->advert->lsa)->frame);
        source->reachable |= is_reachable(checker, candidate);
        if (candidate->area != NO_INDEX)
            source->area = &checker->model->areas.at[candidate->area];
    }
}

/* Whether ::/0 is advertised for the source, for a wider one, or for all. */
static bool has_default(const struct topology *topology, const struct ip_prefix *source)
{
    struct ip_prefix everywhere = prefix_make(source->address, 0);
    for (unsigned length = 0; length <= source->length; length++) {
        struct ip_prefix wider = prefix_make(source->address, length);
        if (topology_find(topology, &everywhere, &wider))
            return true;
    }
    return false;
}

static void judge_source(struct checker *checker, struct source_routes *source)
{
    if (source->reachable && has_default(checker_topology(checker, 0), &source->prefix))
        return;
    struct finding *finding = finding_new(
        checker, source->reachable ? "dst-src-no-default" : "dst-src-egress-unreachable");
    VEC_SORT_UNIQUE(source->egresses, compare_u32);
    const char *egresses = involve_all(finding, source->egresses.at, source->egresses.count);
    finding_headline(finding, "source %s", involve_prefix(finding, &source->prefix));
    finding->frames = source->frames;
    const char *destinations = count_words(checker, source->destinations, "destination");
    if (source->reachable) {
        finding_evidence(finding, "It has %s, through %s, and no default route.", destinations,
                         egresses);
        finding_consequence(
            finding, "Packets from this source have no route to other external destinations.");
        return;
    }
    finding_evidence(finding, "It has %s, all through %s, which cannot be reached.", destinations,
                     egresses);
    finding_consequence(
        finding, "Packets from this source are dropped, or leave by an exit that may filter them.");
    if (source->area) {
        finding_needs_graph(finding, source->area);
        finding_follows(finding, about_reach(source->area->id, 0));
    } else {
        finding_needs_whole(finding, checker->model->areas.at);
    }
}

struct derived_entries {
    size_t count;
    struct fib_entry example;
};

static void count_derived(void *context, const struct fib_entry *entry)
{
    struct derived_entries *derived = context;
    if (entry->derived &&
        (!derived->count++ || destination_source(entry->destination)->length >
                                  destination_source(derived->example.destination)->length))
        derived->example = *entry;
}

/* Section 8: the entries that a table needs beyond the advertised ones show the ambiguous pairs. */
static void find_ambiguity(struct checker *checker, uint32_t root)
{
    struct calculation *calculation =
        calculation_new(checker->scratch, checker_topology(checker, 0));
    calculation_run(calculation, root);
    calculation->dst_src = true;
    struct derived_entries derived = {0};
    fib_visit(calculation, count_derived, &derived);
    if (!derived.count)
        return;
    const struct fib_entry *example = &derived.example;
    const struct destination *longer = example->destination, *shorter = longer->shorter;
    while (shorter->shorter && prefix_compare(destination_source(shorter), example->source) != 0)
        shorter = shorter->shorter;
    const struct ip_prefix *wider = destination_source(longer);
    struct finding *finding = finding_new(checker, "dst-src-ambiguous");
    finding_headline(finding, "%s from %s", involve_prefix(finding, &longer->prefix),
                     prefix_text(example->source).text);
    finding_evidence(finding,
                     "The route of %s to %s from %s has the longer destination, and the route of "
                     "%s to %s has the longer source.",
                     involve(finding, longer->candidates->advert->adv_router),
                     prefix_text(&longer->prefix).text,
                     wider->length ? prefix_text(wider).text : "anywhere",
                     involve(finding, shorter->candidates->advert->adv_router),
                     prefix_text(&shorter->prefix).text);
    finding_consequence(finding,
                        "The longer destination wins; a table needs %s to resolve all such pairs.",
                        count_words(checker, derived.count, "more entry"));
    finding_cite(finding, longer->candidates->advert->lsa);
    finding_cite(finding, shorter->candidates->advert->lsa);
}

static void find_in_sources(struct checker *checker)
{
    if (checker->model->version != 3)
        return;
    struct map sources = MAP_OF(checker->scratch, struct source_routes, prefix);
    VEC_EACH (const struct destination, destination, checker_topology(checker, 0)->destinations)
        if (destination_source(destination)->length)
            note_destination(checker, map_intern(&sources, destination_source(destination), NULL),
                             destination);
    MAP_EACH (struct source_routes, source, &sources)
        judge_source(checker, source);
    for (size_t i = 0; map_count(&sources) && i < checker->model->routers.count; i++) {
        const struct router *router = &checker->model->routers.at[i];
        if (router_presence(checker, router, 0) == PRESENCE_LINKED) {
            find_ambiguity(checker, router->id);
            break;
        }
    }
}

struct reference_reader {
    struct item_sink sink;
    struct item_reference reference;
};

static void note_reference(struct item_sink *sink, const struct item *item)
{
    if (item->kind == ITEM_REFERENCE)
        ((struct reference_reader *)sink)->reference = item->reference;
}

struct stray_references {
    struct {
        uint32_t area, router;
    } key;
    struct finding *finding;
};

static struct finding *report_stray(struct checker *checker, const struct area *area,
                                    const struct lsdb_entry *lsa, const struct item_reference *to)
{
    struct finding *finding = finding_in_area(checker, "dst-src-dangling", area->id);
    finding_headline(finding, "%s", involve(finding, lsa->key.adv_router));
    finding_evidence(finding,
                     "Its TC-LSA %s refers to LS type 0x%04x, id %s, from %s, which is not a "
                     "router or network of the area.",
                     id_text(lsa->key.id).text, to->type, id_text(to->id).text,
                     router_words(checker, to->adv_router));
    finding_consequence(finding, "No router installs its routes.");
    if (to->to_router || to->to_network)
        finding_needs_vertices(finding, area);
    return finding;
}

static void find_strays(struct checker *checker)
{
    struct map strays = MAP_OF(checker->scratch, struct stray_references, key);
    if (checker->model->version != 3)
        return;
    MAP_EACH (const struct lsdb_entry, entry, &checker->instance->entries) {
        const struct lsa_kind *kind = live_kind(checker, entry);
        if (!kind || kind->encoding != ENCODING_TRAFFIC_CLASS ||
            kind->role != ROLE_INTRA_AREA_PREFIX)
            continue;
        const struct area *area = model_area(checker->model, entry->key.area);
        struct reference_reader in = {.sink = {note_reference}};
        const struct item_reference *to = &in.reference;
        read_items(checker, entry, &in.sink);
        if (!router_is_current(checker, area, entry->key.adv_router) ||
            (to->to_router && area_node(area, to->adv_router)) ||
            (to->to_network && area_lan(area, to->id, to->adv_router)))
            continue;
        struct stray_references wanted = {.key = {area->id, entry->key.adv_router}};
        struct stray_references *stray = map_intern(&strays, &wanted.key, NULL);
        if (!stray->finding)
            stray->finding = report_stray(checker, area, entry, to);
        finding_cite(stray->finding, entry);
    }
}

struct flow_label_reader {
    struct item_sink sink;
    bool found;
};

static void note_flow_label(struct item_sink *sink, const struct item *item)
{
    if (item->kind == ITEM_PREFIX && item->prefix.flow_label)
        ((struct flow_label_reader *)sink)->found = true;
}

static void find_flow_labels(struct checker *checker)
{
    struct finding *finding = NULL;
    struct router_list routers = {0};
    if (checker->model->version != 3)
        return;
    MAP_EACH (const struct lsdb_entry, entry, &checker->instance->entries) {
        const struct lsa_kind *kind = live_kind(checker, entry);
        struct flow_label_reader in = {.sink = {note_flow_label}};
        if (kind && kind->encoding == ENCODING_TRAFFIC_CLASS)
            read_items(checker, entry, &in.sink);
        if (!in.found)
            continue;
        if (!finding)
            finding = finding_new(checker, "dst-src-flow-label");
        finding_cite(finding, entry);
        VEC_PUSH(checker->scratch, routers, entry->key.adv_router);
    }
    if (!finding)
        return;
    const char *lsas = count_words(checker, routers.count, "TC-LSA");
    VEC_SORT_UNIQUE(routers, compare_u32);
    finding_headline(finding, "%s", involve_all(finding, routers.at, routers.count));
    finding_evidence(finding, "A flow label is set in %s; Quagga's TC-LSAs always have one.", lsas);
    finding_consequence(finding, "Routes calculated here apply to every flow.");
}

#define DRAFT "draft-xu-ospf-multi-homing-ipv6-00 "

static const struct check checks[] = {
    {"dst-src-ambiguous", SEVERITY_NOTE, DRAFT "8", find_in_sources,
     "Of two routes that match one packet, one has the longer destination and the other the longer "
     "source.",
     "Make sure that every router matches the destination first."},
    {"dst-src-no-default", SEVERITY_NOTE, DRAFT "4.1", NULL,
     "A source prefix has routes, and no default route applies to it.",
     "If it should reach the Internet, make its egress router advertise ::/0 for it."},
    {"dst-src-egress-unreachable", SEVERITY_WARNING, DRAFT "7", NULL,
     "Every router that advertises routes for a source prefix is unreachable.",
     "Restore an egress router, or stop assigning addresses from that prefix."},
    {"dst-src-dangling", SEVERITY_WARNING, DRAFT "5", find_strays,
     "A TC-LSA refers to no router or network of its area.",
     "Make the router originate it again; if it persists, report it to the vendor."},
    {"dst-src-flow-label", SEVERITY_NOTE, DRAFT "5", find_flow_labels,
     "TC-LSAs carry a flow label, which the calculation ignores.",
     "If the routers match on the label, these routes apply only to flows with that label."},
    {0},
};

const struct check_family dst_src_checks = {"Dst/src", checks, false};
