/* A link's capacity is the Maximum Bandwidth of its Link TLV: RFC 3630 2.5.6, RFC 5329 4. */
#include "libspf/analysis/load/links.h"
#include "libspf/model/sr_te.h"

enum { BITS_IN_BYTE = 8 };

/* RFC 5185: an interface in several areas may have its TE LSA in only one. */
static const struct te_link *te_of_interface(const struct model *model, const struct link *link)
{
    const struct router *router = link->multi_area ? model_router(model, link->router) : NULL;
    for (size_t i = 0; !link->te && router && i < router->attachment_count; i++) {
        const struct node *node = router->attachments[i].node;
        for (size_t k = 0; k < node->link_count; k++)
            if (node->links[k].te && links_share_interface(model, link, &node->links[k]))
                return node->links[k].te;
    }
    return link->te;
}

void read_te_capacities(struct load *load)
{
    VEC_EACH (const struct area, area, load->before->areas)
        VEC_EACH (const struct link, link, area->links) {
            const struct te_link *te = te_of_interface(load->before, link);
            if (te && te->attributes.max_bandwidth > 0)
                set_link_capacity(&load->links, link,
                                  (double)te->attributes.max_bandwidth * BITS_IN_BYTE);
        }
}
