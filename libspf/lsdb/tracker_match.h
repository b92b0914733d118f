/* What finding a packet's sender and finding its addressee share. */
#ifndef LIBSPF_LSDB_TRACKER_MATCH_H
#define LIBSPF_LSDB_TRACKER_MATCH_H

#include "libspf/lsdb/tracker.h"

struct address_key {
    uint32_t instance, area;
    uint32_t router; /* 0 in the map of all that have an address */
    struct ip_address address;
    uint8_t padding[3];
};

struct holders {
    struct address_key key;
    VEC(struct ospf_interface *) interfaces;
};

enum { UNFIT, FITS, FITS_HERE, FITS_EXACTLY };

/* Picks the interface with the highest score above 0. */
struct choice_of_interface {
    struct ospf_interface *best;
    unsigned score;
    bool tied;
};

static inline void offer(struct choice_of_interface *choice, struct ospf_interface *interface,
                         unsigned score)
{
    if (score > choice->score)
        *choice = (struct choice_of_interface){interface, score, false};
    else if (score && score == choice->score)
        choice->tied = true;
}

static inline bool is_remote(const struct ospf_interface *interface)
{
    return interface->far_end.family != FAMILY_NONE;
}

void match_begin_senders(struct tracker *tracker);
/* In the instance and area of the packet at hand. */
struct address_key match_address_key(const struct tracker *tracker, uint32_t router,
                                     const struct ip_address *address);
/* The interfaces with the packet's destination address; never NULL. */
const struct holders *match_destination(const struct tracker *tracker);
bool match_knows(const struct tracker *tracker, const struct ospf_interface *interface,
                 uint32_t router);

#endif
