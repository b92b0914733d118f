/* The steps of what_if_apply, for the files of this folder alone. */
#ifndef LIBSPF_WHATIF_EDITING_H
#define LIBSPF_WHATIF_EDITING_H

#include "libspf/model/subnets.h"
#include "libspf/spf/route.h"
#include "libspf/whatif/what_if.h"

/* The metric of an advertisement that is to be removed. A link that is has no metrics. */
#define WITHDRAWN UINT32_MAX

/* Until the first clean_up, each thing has the same position in both models. Areas always do. */
struct editing {
    struct pool *pool, *scratch;
    const struct model *base;
    struct model *model;
    struct stub_index *stubs; /* of the base's areas, made on first use */
    bool touched[TOPOLOGIES];
    bool topologies[TOPOLOGIES];  /* those that the result has, even with no link left */
    bool added[TOPOLOGIES];       /* by a plan: they take the ranges and filters of topology 0 */
    bool no_shortcuts;            /* see what_if_apply_plainly */
    bool intra_area_round;        /* summaries of inter-area routes are left to the next one */
    struct map new_prefixes;      /* border.c */
    VEC(uint32_t) failed_routers; /* in every topology */
    struct what_if *result;
};

static inline bool edit_covers(const struct edit *edit, unsigned topology)
{
    return !edit->one_topology || edit->topology == topology;
}

/* An OSPFv3 prefix LSA may attach its prefixes to another router, and they go with either one. */
static inline bool depends_on_router(const struct advert *advert, uint32_t router)
{
    return advert->kind != ADVERT_LAN &&
           (advert->adv_router == router ||
            (advert->kind == ADVERT_STUB && advert->target == router));
}

static inline struct area *edited_area(const struct editing *editing, const struct area *area)
{
    return VEC_LOWER_BOUND(editing->model->areas, &area->id, compare_u32) +
           editing->model->areas.at;
}

/* The topology of the base that shows how ABRs are configured for this one. */
static inline unsigned captured_topology(const struct editing *editing, unsigned topology)
{
    return editing->added[topology] ? 0 : topology;
}

/* what_if.c */
/* For tests: what_if_apply, with every route calculated for every area in every round. */
struct what_if what_if_apply_plainly(struct pool *pool, const struct model *base,
                                     const struct edit *edits, size_t count);
struct model *copy_model(struct pool *pool, const struct model *base);
struct editing editing_begin(struct pool *pool, struct pool *scratch, const struct model *base,
                             struct what_if *result);
void touch(struct editing *editing, const struct edit *edit);
void assume(struct editing *editing, enum assumption_kind kind, uint32_t router, uint32_t area,
            const struct ip_prefix *prefix);
/* An area's advertisements, or with NULL the externals, copied first if they are still shared. */
struct adverts *writable_adverts(struct editing *editing, const struct area *area);
void add_advert(struct pool *pool, struct adverts *adverts, struct advert advert);

/* edits.c: false if the model has nothing that the edit names. */
bool apply_edit(struct editing *editing, const struct edit *edit);

/* planning.c: edits of any kind. It leaves the configured model as the base. */
void apply_in_order(struct editing *editing, const struct edit *edits, size_t count);
/* membership.c: whether a link of the router is in a topology other than 0. */
bool node_has_topology(const struct node *node, unsigned topology);

/* cleanup.c */
void drop_withdrawn(struct adverts *adverts);
void remove_withdrawn(struct editing *editing);
/* Removes what the edits have emptied, as its routers would, and indexes the model. */
void clean_up(struct editing *editing);

/* virtual_links.c: RFC 2328 15. True if any went down, which needs clean_up. */
bool follow_virtual_links(struct editing *editing);

/* summaries.c: RFC 2328 12.4.3. */
void originate_summaries(struct editing *editing, unsigned topology);

/* forwarding.c: RFC 3101 2.3. */
void replace_forwarding_addresses(struct editing *editing);
/* translation.c: RFC 3101 3. True if there is a new translator, which needs ASBR summaries. */
bool translate_nssas(struct editing *editing, unsigned topology);

#endif
