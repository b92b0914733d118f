/*
 * Whether a router has a route seldom depends on costs. So destinations that are advertised in the
 * same way from one component are kept or lost together, as the plain routers of one component keep
 * or lose the same. One of each class is enough to ask the engine about.
 */
#ifndef LIBSPF_ANALYSIS_COSTS_LOSS_CLASSES_H
#define LIBSPF_ANALYSIS_COSTS_LOSS_CLASSES_H

#include "libspf/analysis/costs/components.h"

struct loss_class {
    const struct destination *first;
    uint32_t size;
    uint32_t component; /* of its LANs and stubs, if it is a plain class of those; else 0 */
};

/* Immutable once built. */
struct loss_classes {
    const struct topology *topology;
    uint32_t **components;   /* with nothing failed */
    const bool **other_mode; /* by area: reached_in_other_mode */
    bool **foreign_address;  /* by area, then router: it has an address that only other topologies
                                show */
    uint32_t *class_of;      /* each destination's */
    VEC(struct loss_class) classes;
    bool *special;        /* each router's: it has or gives routes that its neighbors do not */
    bool *distinct;       /* the same, apart from externals and forwarding addresses */
    bool *costs_may_lose; /* each area's: a change of its costs alone may lose some route */
};

/* A router that stands for `count`. */
struct router_class {
    uint32_t id, count;
};

struct router_classes {
    struct router_class *at;
    size_t count;
    uint32_t *class_of; /* each router's */
};

/* loss_classes.c */
struct loss_classes *loss_classes_of(struct pool *pool, const struct topology *topology);
/*
 * Only `components`, `special` and `distinct`, at a small part of the cost. `areas` has a flag for
 * each area, or is NULL for all; each router of the other areas is a class by itself.
 */
struct loss_classes *loss_classes_for_routers(struct pool *pool, const struct topology *topology,
                                              const bool *areas);
/* A router that `alone` marks is a class by itself. */
struct router_classes router_classes_with(struct pool *pool, const struct model *model,
                                          const bool *alone, uint32_t *const *components);
/* Sets the flags, by router, of its ASBRs and of the owners of its forwarding addresses. */
void mark_exits(const struct model *model, bool *marks, const struct destination *destination);
/* Whether it is a LAN or stub prefix whose metric counts in its area's exclusion mode. */
bool is_counted_network(const struct topology *topology, const struct candidate *candidate);

/*
 * cost_dependence.c: marks the destinations that must be asked about by themselves, and the
 * areas where a change of costs alone may lose some route.
 */
void find_cost_dependence(struct pool *pool, const struct topology *topology, bool *alone,
                          bool *areas);
/* Sets the flags of the destinations that hold the address. */
void mark_matches(const struct topology *topology, const struct ip_address *address, bool *marks);
bool has_v_bit_router(const struct area *area);
/* Whether paths between other areas may cross it: it is the backbone, or may be a transit area. */
bool is_between_areas(const struct model *model, const struct area *area);
/* Whether a failure within the area may take a virtual link down by its cost alone. */
bool virtual_link_may_overflow(const struct topology *topology, size_t area);
/* Whether the area holds both ends of some virtual link. */
bool carries_virtual_link(const struct model *model, const struct area *area);

/*
 * split_horizon.c: for each destination and then each boundary router, whether an ABR of a transit
 * area may not summarize it there just as the rules say. The pool owns the result.
 */
const bool *irregular_in_transit_areas(struct pool *pool, const struct topology *topology);

/*
 * virtual_paths.c: by vertex of an area that carries virtual links, whether it is on a shortest
 * path of one, in this topology or the default one. The pool owns the result.
 */
bool *virtual_link_paths(struct pool *pool, const struct topology *topology, size_t position);
/* The same for the shortest paths between all the area's ABRs. */
bool *abr_paths_in(struct pool *pool, const struct topology *topology, size_t position);
/* For a link, LAN or router of that area. */
bool element_is_on_paths(const struct element *element, const struct area *area,
                         const bool *marked);

/* All that a failure changes, if that is no more than a few networks and its own externals. */
struct withdrawal {
    const struct router *router; /* the failed one, or NULL */
    const bool *addresses;       /* by forwarding address: it lies in one of those networks */
};

/* One destination of each class that a failure leaves, in a model that has no others. */
struct partial_model {
    const struct model *model;
    struct destination_class {
        const struct destination *first; /* of the whole topology */
        uint32_t count;
    } * destinations;
    size_t destination_count;
    bool *routers_alone;   /* by router: it is distinct, or an exit of one of the destinations */
    uint32_t **components; /* after the failure */
};

/*
 * partial_model.c. It shares the whole model's nodes, LANs and links. `wanted` is NULL, or marks
 * destinations that it must have besides.
 */
struct partial_model partial_model_for(struct pool *pool, const struct loss_classes *classes,
                                       const struct element *failed, const bool *wanted);
/* The same without the externals that the withdrawal cannot affect. */
struct partial_model partial_model_of_withdrawal(struct pool *pool,
                                                 const struct loss_classes *classes,
                                                 const struct element *failed,
                                                 const struct withdrawal *withdrawal);
/* The same for all failures of an area's links, LANs and internal routers. */
const struct model *partial_model_within(struct pool *pool, const struct loss_classes *classes,
                                         const struct area *area, const bool *wanted);

#endif
