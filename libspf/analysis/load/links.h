/* The links that carry load. They keep their keys when a model is edited. */
#ifndef LIBSPF_ANALYSIS_LOAD_LINKS_H
#define LIBSPF_ANALYSIS_LOAD_LINKS_H

#include "libspf/analysis/load/load.h"
#include "libspf/spf/calculation.h"

/* Fills in the load's `links` from its models. */
void list_load_links(struct pool *pool, struct load *load);
void read_te_capacities(struct load *load);
void set_link_capacity(struct map *links, const struct link *link, double capacity);

/* Its position plus one, or 0. `link` may be NULL; `off_lan` is from the LAN to its router. */
uint32_t locate_load_link(const struct map *links, const struct link *link, bool off_lan);

/* The links of one hop, each as its position plus one, or 0. Only a LAN has two. */
struct hop_links {
    uint32_t out, off_lan;
};

/* For a hop with no link, those that lead to its address on one of the root's own networks. */
struct hop_links links_of_hop(const struct map *links, const struct calculation *calculation,
                              const struct next_hop *hop);

#endif
