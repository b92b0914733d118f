/* RFC 2328 16.1, distances only: next hops follow from them (tree.c). */
#ifndef LIBSPF_SPF_DIJKSTRA_H
#define LIBSPF_SPF_DIJKSTRA_H

#include "libspf/spf/graph.h"

/* No distance reaches this, so adding a metric to one cannot overflow. */
#define UNREACHABLE 0x7FFFFFFFU

/* The candidate list, reusable from one run to the next. One for each thread. */
struct dijkstra;

struct dijkstra *dijkstra_new(struct pool *pool);

/*
 * Extends shortest paths from the seeds, each a vertex and its distance, lowering `distance`
 * wherever it finds better. Writes the vertices that it lowered to `order`, nearest first, and
 * returns their number. Overwrites the seeds.
 */
size_t dijkstra_settle(struct dijkstra *dijkstra, const struct graph *graph, struct edge *seeds,
                       size_t seed_count, uint32_t *distance, uint32_t *order);

/* The distances from a root to every vertex. `order` leaves the root out. */
size_t dijkstra_from(struct dijkstra *dijkstra, const struct graph *graph, uint32_t root,
                     uint32_t *distance, uint32_t *order);

#endif
