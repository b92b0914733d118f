#include "libspf/spf/evidence.h"

#include "libspf/spf/range.h"
#include "libspf/spf/stages.h"

/* RFC 2328 12.4.1: the end of a virtual link sets the V bit in the transit area. */
static bool lacks_transit_area(const struct router *router)
{
    bool virtual_link = false;
    for (size_t i = 0; i < router->attachment_count; i++) {
        const struct node *node = router->attachments[i].node;
        if (router->attachments[i].area->id != BACKBONE && node->flags & ROUTER_V)
            return false;
        for (size_t k = 0; k < node->link_count; k++)
            virtual_link |= node->links[k].type == LINK_VIRTUAL;
    }
    return virtual_link;
}

/* Where the root summarizes a destination that is no captured area's network; else NULL. */
static const struct area *area_of_unexplained_summary(const struct calculation *calculation,
                                                      const struct destination *destination)
{
    if (destination->candidates->advert->kind <= ADVERT_STUB)
        return NULL;
    const struct candidate *own =
        root_summary(calculation, destination->candidates, destination->candidate_count);
    return own ? calculation->tree_of_area[own->area]->area : NULL;
}

/* A default route and a range need no other area to explain them. */
static bool summarizes_unseen_routes(const struct calculation *calculation)
{
    VEC_EACH (const struct destination, destination, calculation->topology->destinations) {
        const struct area *into = area_of_unexplained_summary(calculation, destination);
        if (into && destination->prefix.length > 0 &&
            !range_component(calculation, destination, into, NULL))
            return true;
    }
    return false;
}

void find_missing_areas(struct calculation *calculation, const struct router *root)
{
    const struct area *backbone = model_area(calculation->topology->model, BACKBONE);
    bool backbone_missing = !backbone || !backbone->nodes.count;
    calculation->transit_area_missing = lacks_transit_area(root);
    calculation->beyond_capture =
        other_areas_missing(root) ||
        (backbone_missing && router_is_abr(root) && summarizes_unseen_routes(calculation));
}

/* Only intra-area routes are summarized into the backbone: the root has one that we cannot see. */
bool origin_beyond_capture(const struct calculation *calculation,
                           const struct destination *destination)
{
    const struct area *into = area_of_unexplained_summary(calculation, destination);
    return into && (calculation->beyond_capture || into->id == BACKBONE);
}

bool exit_beyond_capture(const struct calculation *calculation,
                         const struct destination *destination)
{
    const struct topology *topology = calculation->topology;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if (candidate->advert->kind != ADVERT_EXTERNAL)
            continue;
        const struct boundary_router *asbr = &topology->boundary_routers.at[candidate->vertex];
        bool unresolved = false;
        if (calculation->boundary_paths[candidate->vertex].type == ROUTE_NONE) {
            const struct candidate *own =
                root_summary(calculation, asbr->summaries, asbr->summary_count);
            /* Only an ASBR of the root's own areas is summarized into the backbone. */
            if (own && calculation->tree_of_area[own->area]->area->id == BACKBONE &&
                !model_router(topology->model, asbr->id))
                return true;
            unresolved = own != NULL;
        } else if (candidate->forwarding != NO_INDEX &&
                   calculation->forwarding_paths[candidate->forwarding].path.type == ROUTE_NONE) {
            const struct destination *match =
                topology_match(topology, NULL, &candidate->advert->extra->forwarding, NULL);
            unresolved = match && origin_beyond_capture(calculation, match);
        }
        if (unresolved && unseen_area_doubt(topology->model, calculation->root).reason)
            return true;
    }
    return false;
}
