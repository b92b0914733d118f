/*
 * From BIRD's graph to LSAs. It prints no flags, options, Link State IDs or interfaces. An OSPFv2
 * LAN gets its prefix's address as its id, and every link is unnumbered, so no address is invented.
 */
#include "libparse/ospf/lsa_types.h"
#include "libparse/ospf/packet.h"
#include "libparse/printout/bird_roles.h"

/* Far from the ids that OSPFv3 routers count up from 0. */
#define INVENTED_V3_ID 0xE0000000U

struct id_key {
    uint32_t area, router, kind, id;
};

static uint32_t digest(const void *bytes, size_t size)
{
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * 16777619U;
    return hash;
}

/* The first free id that differs from the wanted one only in the bits of `free_bits`. */
static uint32_t take_id(struct inference *in, struct id_key key, uint32_t free_bits)
{
    enum { TRIES = 256 };
    bool added = false;
    for (unsigned i = 0; i < TRIES && map_intern(&in->ids, &key, &added) && !added; i++)
        key.id = (key.id & ~free_bits) | ((key.id + 1) & free_bits);
    return key.id;
}

static void begin_lsa(struct inference *in, uint16_t type, uint32_t id, uint32_t router,
                      uint32_t line)
{
    struct parser *parser = in->parser;
    parser->line.number = line;
    draft_set(parser, DRAFT_TYPE, type);
    parser->draft.inferred = true;
    draft_set(parser, DRAFT_AGE, DO_NOT_AGE);
    draft_set(parser, DRAFT_SEQUENCE, INFERRED_SEQUENCE);
    draft_set(parser, DRAFT_ID, id);
    draft_set(parser, DRAFT_ADV_ROUTER, router);
}

static void set_options(struct inference *in, uint32_t area)
{
    uint32_t family = in->graph->has_ipv4 ? V3_OPTION_AF : V3_OPTION_V6; /* RFC 5838 2.2 */
    uint32_t v3 = in->graph->v3 ? family | V3_OPTION_R : 0;
    draft_set(in->parser, DRAFT_OPTIONS, bird_area_option(in, area) | v3);
}

/* Both ends of a link get the same number, which pairs parallel links in the order of their costs.
 */
static uint32_t invent_interface(struct inference *in, const struct bird_vertex *vertex,
                                 const struct bird_item *link)
{
    uint32_t own = vertex->name.id;
    uint32_t name[] = {link->kind, link->kind == BIRD_NETWORK ? link->id : link->id ^ own,
                       link->interface, digest(&link->prefix, sizeof link->prefix)};
    uint32_t id = INVENTED_INTERFACE + digest(name, sizeof name) % INVENTED_INTERFACES;
    return take_id(in, (struct id_key){0, own, BIRD_ROUTER, id & ~0xFU}, INVENTED_INTERFACES - 1);
}

static void add_link(struct inference *in, const struct bird_vertex *vertex,
                     const struct bird_item *link)
{
    static const uint8_t types[] = {[BIRD_VLINK] = LINK_VIRTUAL,
                                    [BIRD_ROUTER] = LINK_POINT_TO_POINT,
                                    [BIRD_NETWORK] = LINK_TRANSIT,
                                    [BIRD_STUBNET] = LINK_STUB};
    struct parser *parser = in->parser;
    bool v3 = in->graph->v3, transit = link->kind == BIRD_NETWORK;
    uint32_t data = link->kind == BIRD_STUBNET ? mask_of_length(link->prefix.length)
                    : v3 && transit && link->id == vertex->name.id
                        ? link->interface
                        : invent_interface(in, vertex, link);
    parser->line.number = link->line;
    draft_set(parser, DRAFT_LINK_TYPE, types[link->kind]);
    draft_set(parser, DRAFT_LINK_ID,
              link->prefix.address.family ? address_as_u32(&link->prefix.address) : link->id);
    draft_set(parser, DRAFT_LINK_DATA, data);
    if (v3)
        draft_set(parser, DRAFT_NEIGHBOR_INTERFACE, transit ? link->interface : data);
    draft_set(parser, DRAFT_METRIC, link->metric);
}

static void set_prefix(struct parser *parser, const struct ip_prefix *prefix, uint32_t options)
{
    draft_set_address(parser, DRAFT_PREFIX, prefix->address);
    draft_set(parser, DRAFT_PREFIX_LENGTH, prefix->length);
    draft_set(parser, DRAFT_PREFIX_OPTIONS, options);
}

static void add_prefix_lsa(struct inference *in, const struct bird_vertex *vertex)
{
    struct parser *parser = in->parser;
    bool lan = vertex->name.kind == BIRD_NETWORK, open = false;
    VEC_EACH (const struct bird_item, item, vertex->items) {
        if (item->kind != BIRD_STUBNET)
            continue;
        if (!open) {
            begin_lsa(in, V3_LSA_INTRA_AREA_PREFIX,
                      INVENTED_V3_ID ^ (lan ? vertex->name.interface + 1 : 0), vertex->name.id,
                      item->line);
            draft_set(parser, DRAFT_REFERENCED_TYPE, lan ? V3_LSA_NETWORK : V3_LSA_ROUTER);
            draft_set(parser, DRAFT_REFERENCED_ID, vertex->name.interface);
            draft_set(parser, DRAFT_REFERENCED_ROUTER, vertex->name.id);
        }
        open = true;
        parser->line.number = item->line;
        set_prefix(parser, &item->prefix, 0);
        draft_set(parser, DRAFT_METRIC, item->metric);
    }
    draft_end(parser);
}

static void add_router_lsa(struct inference *in, const struct bird_vertex *vertex)
{
    uint32_t id = vertex->name.id, option = bird_area_option(in, vertex->area);
    const struct placed_router *placed =
        map_find(&in->placed, &(struct place_key){vertex->area, id});
    uint32_t flags = router_of(in, id)->flags | (placed->ends_virtual_link ? ROUTER_V : 0U);
    if (option == OPTION_N && flags & ROUTER_B)
        flags |= ROUTER_E; /* RFC 3101 3.1 */
    begin_lsa(in, in->graph->v3 ? V3_LSA_ROUTER : V2_LSA_ROUTER, in->graph->v3 ? 0 : id, id,
              vertex->name.line);
    set_options(in, vertex->area);
    draft_set(in->parser, DRAFT_FLAGS, option ? flags : flags & ~(uint32_t)ROUTER_E);
    VEC_EACH (const struct bird_item, item, vertex->items)
        if (item->kind < BIRD_STUBNET || (item->kind == BIRD_STUBNET && !in->graph->v3))
            add_link(in, vertex, item);
    draft_end(in->parser);
}

/* An unreachable LAN may be left over from a former DR, so it leaves the id to the present one. */
static void add_network_lsa(struct inference *in, const struct bird_vertex *vertex)
{
    const struct bird_item *name = &vertex->name;
    uint32_t mask = mask_of_length(name->prefix.length);
    uint32_t id = address_as_u32(&name->prefix.address) | (vertex->reachable ? 0 : ~mask);
    begin_lsa(in, in->graph->v3 ? V3_LSA_NETWORK : V2_LSA_NETWORK,
              in->graph->v3 ? name->interface : id, name->id, name->line);
    set_options(in, vertex->area);
    if (!in->graph->v3)
        draft_set(in->parser, DRAFT_MASK, mask);
    VEC_EACH (const struct bird_item, item, vertex->items) {
        in->parser->line.number = item->line;
        if (item->kind == BIRD_ROUTER)
            draft_set(in->parser, DRAFT_ATTACHED_ROUTER, item->id);
    }
    draft_end(in->parser);
}

static bool shares_address(const struct bird_item *a, const struct bird_item *b)
{
    return a->kind == b->kind && !address_compare(&a->prefix.address, &b->prefix.address);
}

/*
 * Prefixes that share an address get host bits (RFC 2328 E). These are none that a router would
 * choose, so that a real LSA of one prefix never takes the place of another's.
 */
static uint32_t invent_id(struct inference *in, const struct bird_vertex *vertex,
                          const struct bird_item *item)
{
    struct id_key key = {item->kind == BIRD_EXTERNAL ? 0 : vertex->area, vertex->name.id,
                         item->kind, item->id};
    if (in->graph->v3) {
        key.id = INVENTED_V3_ID | (item->id ^ digest(&item->prefix, sizeof item->prefix));
        return take_id(in, key, ~INVENTED_V3_ID);
    }
    if (item->kind == BIRD_XROUTER)
        return item->id;
    uint32_t host_bits = ~mask_of_length(item->prefix.length);
    bool shared = (item > vertex->items.at && shares_address(item - 1, item)) ||
                  (item < VEC_LAST(vertex->items) && shares_address(item + 1, item));
    key.id = address_as_u32(&item->prefix.address) | (shared ? host_bits - host_bits / 3 : 0);
    return take_id(in, key, host_bits);
}

static void add_destination_lsa(struct inference *in, const struct bird_vertex *vertex,
                                const struct bird_item *item)
{
    static const uint16_t types[][2] = {
        [BIRD_XNETWORK] = {V2_LSA_SUMMARY, V3_LSA_INTER_AREA_PREFIX},
        [BIRD_XROUTER] = {V2_LSA_ASBR_SUMMARY, V3_LSA_INTER_AREA_ROUTER},
        [BIRD_NSSA_EXT] = {V2_LSA_NSSA, V3_LSA_NSSA},
        [BIRD_EXTERNAL] = {V2_LSA_EXTERNAL, V3_LSA_EXTERNAL},
    };
    struct parser *parser = in->parser;
    bool v3 = in->graph->v3, forwards = item->via.family != FAMILY_NONE;
    /* RFC 3101 2.4: a type 7 with the P bit has a forwarding address, and an ABR's own has no P. */
    bool propagates = item->kind == BIRD_NSSA_EXT && forwards &&
                      !(router_of(in, vertex->name.id)->flags & ROUTER_B);
    begin_lsa(in, types[item->kind][v3], invent_id(in, vertex, item), vertex->name.id, item->line);
    if (!v3) {
        uint32_t option =
            item->kind == BIRD_EXTERNAL ? OPTION_E : bird_area_option(in, vertex->area);
        draft_set(parser, DRAFT_OPTIONS, propagates ? OPTION_N : option & OPTION_E);
        draft_set(parser, DRAFT_MASK, mask_of_length(item->prefix.length));
    } else if (item->kind == BIRD_XROUTER) {
        set_options(in, 0);
        draft_set(parser, DRAFT_DESTINATION_ROUTER, item->id);
    } else {
        set_prefix(parser, &item->prefix, propagates ? PREFIX_P : 0);
    }
    draft_set(parser, DRAFT_METRIC, item->metric);
    if (item->kind >= BIRD_NSSA_EXT)
        draft_set(parser, DRAFT_METRIC_TYPE, item->type2 ? 2 : 1);
    if (item->kind >= BIRD_NSSA_EXT && (forwards || !v3))
        draft_set_address(parser, DRAFT_FORWARDING_ADDRESS, forwards ? item->via : address_ipv4(0));
    if (item->kind >= BIRD_NSSA_EXT && (item->tag || !v3))
        draft_set(parser, DRAFT_TAG, item->tag);
    draft_end(parser);
}

static int compare_items(const void *left, const void *right)
{
    const struct bird_item *a = left, *b = right;
    int order =
        a->kind != b->kind ? ORDER(a->kind, b->kind) : prefix_compare(&a->prefix, &b->prefix);
    if (!order)
        order = a->id != b->id ? ORDER(a->id, b->id) : ORDER(a->metric, b->metric);
    return order ? order : ORDER(a->line, b->line);
}

static void add_vertex(struct inference *in, const struct bird_vertex *vertex)
{
    if (vertex->name.kind == BIRD_NETWORK)
        add_network_lsa(in, vertex);
    else
        add_router_lsa(in, vertex);
    if (in->graph->v3)
        add_prefix_lsa(in, vertex);
    VEC_EACH (const struct bird_item, item, vertex->items)
        if (item->kind > BIRD_STUBNET && item->kind != BIRD_EXTERNAL)
            add_destination_lsa(in, vertex, item);
}

/* An ASBR's externals are printed again in each of its areas. */
static void add_externals(struct inference *in)
{
    VEC_EACH (const struct bird_vertex, vertex, in->graph->vertices) {
        if (!is_router(vertex) || router_of(in, vertex->name.id)->externals_done)
            continue;
        VEC_EACH (const struct bird_item, item, vertex->items) {
            if (item->kind != BIRD_EXTERNAL)
                continue;
            add_destination_lsa(in, vertex, item);
            router_of(in, vertex->name.id)->externals_done = true;
        }
    }
}

/* Other routers may be at distance 0 too, over links that cost nothing. */
static void name_printing_router(struct inference *in)
{
    const struct placed_router *own = NULL;
    MAP_EACH (const struct placed_router, placed, &in->placed) {
        if (!placed->vertex->reachable || placed->vertex->distance)
            continue;
        if (own && own->key.router != placed->key.router)
            return;
        own = placed;
    }
    if (own)
        parser_router(in->parser, own->key.router);
}

/* In an area the reachable come last, to replace what a former DR left of the same LAN. */
static int compare_vertices(const void *left, const void *right)
{
    const struct bird_vertex *a = left, *b = right;
    if (a->area != b->area)
        return ORDER(a->area, b->area);
    return a->reachable != b->reachable ? ORDER(a->reachable, b->reachable)
                                        : ORDER(a->name.line, b->name.line);
}

static void add_vertices(struct inference *in)
{
    struct parser *parser = in->parser;
    VEC_EACH (const struct bird_vertex, vertex, in->graph->vertices) {
        if (!vertex->in_area)
            continue;
        parser->line.number = vertex->name.line;
        if (!parser->place.has_area || parser->place.area != vertex->area) {
            parser_area(parser, vertex->area);
            parser_section(parser, 0);
        }
        if (vertex->whole)
            add_vertex(in, vertex);
        else
            parser_damaged(parser,
                           "BIRD's graph is truncated: this router or network has no distance");
    }
}

void bird_infer_lsas(struct parser *parser, struct bird_graph *graph)
{
    struct frame_ref line = parser->line;
    struct inference in = {.parser = parser,
                           .graph = graph,
                           .areas = MAP_OF(graph->pool, struct area_facts, id),
                           .routers = MAP_OF(graph->pool, struct router_facts, id),
                           .placed = MAP_OF(graph->pool, struct placed_router, key),
                           .ids =
                               map_make(graph->pool, sizeof(struct id_key), sizeof(struct id_key))};
    VEC_EACH (struct bird_vertex, vertex, graph->vertices)
        VEC_SORT(vertex->items, compare_items);
    VEC_SORT(graph->vertices, compare_vertices);
    bird_infer_roles(&in);
    parser_process(parser, graph->v3 ? 3 : 2, graph->protocol, NULL);
    parser->place.instance = graph->v3 && graph->has_ipv4 ? FIRST_IPV4_INSTANCE : 0;
    name_printing_router(&in);
    add_vertices(&in);
    add_externals(&in);
    bird_find_lost_lines(parser, graph);
    parser->place.instance = 0;
    parser->line = line;
}
