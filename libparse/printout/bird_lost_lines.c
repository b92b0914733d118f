/* No checksum proves BIRD's graph, but its links must give the distances that it prints. */
#include "libparse/printout/bird.h"

#include "libparse/base/map.h"

struct vertex_key {
    uint32_t area, id, interface;
    struct ip_prefix prefix;
    uint8_t is_lan, padding;
};

struct known_vertex {
    struct vertex_key key;
    const struct bird_vertex *vertex; /* the last of `count` */
    unsigned count;
    bool explained; /* a link with a way back gives its distance */
};

struct edge {
    struct vertex_key from, to;
};

/* An OSPFv2 LAN goes by its prefix alone, since links do not name its DR. */
static struct vertex_key key_of(uint32_t area, const struct bird_item *name)
{
    return (struct vertex_key){area,
                               name->prefix.address.family ? 0 : name->id,
                               name->interface,
                               name->prefix,
                               name->kind == BIRD_NETWORK,
                               0};
}

static bool is_in_tree(const struct bird_vertex *vertex)
{
    return vertex->in_area && vertex->whole && vertex->reachable;
}

static void index_vertex(const struct bird_vertex *vertex, struct map *vertices, struct map *edges)
{
    struct vertex_key key = key_of(vertex->area, &vertex->name);
    struct known_vertex *known = map_intern(vertices, &key, NULL);
    known->vertex = vertex;
    known->count++;
    VEC_EACH (const struct bird_item, link, vertex->items)
        if (link->kind < BIRD_STUBNET)
            map_intern(edges, &(struct edge){key, key_of(vertex->area, link)}, NULL);
}

/* The line of the first link that leads to a reachable vertex and has no way back, or 0. */
static uint32_t follow_links(const struct bird_vertex *vertex, const struct map *vertices,
                             const struct map *edges)
{
    uint32_t one_way = 0;
    VEC_EACH (const struct bird_item, link, vertex->items) {
        struct edge back = {key_of(vertex->area, link), key_of(vertex->area, &vertex->name)};
        struct known_vertex *far =
            link->kind < BIRD_STUBNET ? map_find(vertices, &back.from) : NULL;
        if (far && map_find(edges, &back))
            far->explained |= (uint64_t)vertex->distance + link->metric == far->vertex->distance;
        else if (far && !one_way)
            one_way = link->line;
    }
    return one_way;
}

static const char *contradiction(const struct known_vertex *known)
{
    if (known->key.is_lan && !known->vertex->name.id)
        return "the line that names this network's DR is missing";
    if (!known->key.is_lan && known->count > 1)
        return "this router is printed twice, so the line that names an area is missing";
    if (known->count == 1 && !known->explained && known->vertex->distance)
        return "no link gives the distance that is printed here, so lines are missing";
    return NULL;
}

static void report(struct parser *parser, uint32_t area, uint32_t line, const char *cause)
{
    parser->line.number = line;
    parser_area(parser, area);
    parser_damaged(parser, cause);
}

void bird_find_lost_lines(struct parser *parser, const struct bird_graph *graph)
{
    struct map vertices = MAP_OF(graph->pool, struct known_vertex, key);
    struct map edges = map_make(graph->pool, sizeof(struct edge), sizeof(struct edge));
    VEC_EACH (const struct bird_vertex, vertex, graph->vertices)
        if (is_in_tree(vertex))
            index_vertex(vertex, &vertices, &edges);
    VEC_EACH (const struct bird_vertex, vertex, graph->vertices) {
        uint32_t line = is_in_tree(vertex) ? follow_links(vertex, &vertices, &edges) : 0;
        if (line)
            report(
                parser, vertex->area, line,
                "this link has no reverse link, so a line is missing or an adjacency is one-sided");
    }
    MAP_EACH (const struct known_vertex, known, &vertices)
        if (contradiction(known))
            report(parser, known->key.area, known->vertex->name.line, contradiction(known));
}
