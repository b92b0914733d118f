/* The steps of topology_build that topology_update.c shares. */
#ifndef LIBSPF_SPF_TOPOLOGY_STEPS_H
#define LIBSPF_SPF_TOPOLOGY_STEPS_H

#include "libspf/spf/topology.h"

struct candidates {
    struct candidate *at;
    size_t count, capacity;
};

struct gathering {
    struct pool *pool;
    struct topology *topology;
    struct candidates prefixes, asbr_summaries;
    uint32_t noted_routers[256]; /* by hash: a place among the boundary routers, plus one */
    uint32_t latest_vertex;      /* a router's advertisements mostly follow each other */
};

struct topology *topology_empty(struct pool *pool, const struct model *model, unsigned id);
void build_area_graphs(struct pool *pool, struct topology *topology, const struct area *area);
/* `area` is NULL for AS scope. */
void gather_advert(struct gathering *in, const struct area *area, const struct advert *advert);
void note_boundary_router(struct gathering *in, uint32_t id);
/* Sorts `prefixes`. They repeat where most are summaries of several areas. */
void sort_gathered(struct gathering *in, bool prefixes_repeat);
/* Once `prefixes` is sorted by compare_prefix_candidates. */
void index_gathered(struct gathering *in);
void resolve_exit(const struct topology *topology, struct candidate *candidate);
/* Sets `shorter`, which the destinations before it must have. */
void link_destination(const struct topology *topology, struct destination *destination);
/* Where the advertisement's destination is, or would be. */
size_t destination_position(const struct topology *topology, const struct advert *advert);
int compare_prefix_candidates(const void *left, const void *right);
int compare_forwarding_addresses(const void *left, const void *right);

#endif
