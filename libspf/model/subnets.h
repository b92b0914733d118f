/* Which prefixes lie on which link. No LSA says so outright for a point-to-point link. */
#ifndef LIBSPF_MODEL_SUBNETS_H
#define LIBSPF_MODEL_SUBNETS_H

#include "libspf/model/model.h"

/* An area's stub prefixes, by the router that they are on. */
struct stub_index {
    const struct model *model;
    const struct area *area;
    size_t *first; /* a node's stubs end where the next one's begin */
    const struct advert **stubs;
    bool *sorted; /* for each node: its stubs are put in order when first asked for */
};

struct stub_list {
    const struct advert *const *at;
    size_t count;
};

struct subnets {
    struct ip_prefix *at;
    size_t count, capacity;
    bool guessed; /* for want of link-LSAs, they are the prefixes that both ends advertise */
};

/* The pool owns the results. The index points into the model. */
struct stub_index stub_index_of(struct pool *pool, const struct model *model,
                                const struct area *area);
/* By prefix. The second gives only those that `prefix` covers. */
struct stub_list stubs_on(const struct stub_index *index, uint32_t router);
/* Sorts every router's stubs now. Only then may threads share the index. */
void stub_index_complete(const struct stub_index *index);
struct stub_list stubs_within(struct stub_list stubs, const struct ip_prefix *prefix);
/* The sorted prefixes that a point-to-point link's router has on it; none if it is unnumbered. */
struct subnets link_subnets(struct pool *pool, const struct stub_index *index,
                            const struct link *link);
bool subnets_include(const struct subnets *subnets, const struct ip_prefix *prefix);

/* For arrays of prefixes, and of records that begin with one. */
static inline int compare_leading_prefixes(const void *left, const void *right)
{
    return prefix_compare(left, right);
}

#endif
