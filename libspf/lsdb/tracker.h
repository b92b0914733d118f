/* What the parts of the neighbor observer share. */
#ifndef LIBSPF_LSDB_TRACKER_H
#define LIBSPF_LSDB_TRACKER_H

#include "libspf/bounds.h"
#include "libspf/lsdb/neighbors.h"

/* The same packet within this time is one packet seen twice: no RxmtInterval is under a second. */
#define COPY_WINDOW (SECOND * 3 / 4)

/* A search among one router's interfaces or parallel links looks at this many of the latest. */
enum { SEARCH_DEPTH = 256 };

static inline size_t search_start(size_t count)
{
    return count > SEARCH_DEPTH ? count - SEARCH_DEPTH : 0;
}

struct router_track {
    struct router_key {
        uint32_t instance, area, router;
    } key;
    const struct ospf_interface *first;   /* of its interfaces to have a neighbor */
    bool has_pairs;                       /* another has one too */
    VEC(struct ospf_neighbor *) heard_by; /* others' latest records of this router, in no order */
    size_t times_heard;                   /* how many such records there are in all */
    VEC(struct ospf_neighbor *) awaiting; /* those with a request that it has yet to answer */
};

struct interface_track {
    struct router_track *router;
    uint32_t peer; /* the neighbor that tells one unnumbered interface from the next, or 0 */
    struct {
        uint64_t sequence;
        uint32_t key_id;
        struct sighting seen;
        struct capture_point place;
    } highest;
    /* A hash table of positions in `neighbors`, plus one. NULL until a search. */
    uint32_t *slots;
    size_t slot_count, entered;
    struct packet_order *order; /* NULL until a packet has a cryptographic sequence number */
    /* What is left to do for a Hello that lists the same routers as the one before. */
    struct {
        bool valid;
        VEC(uint8_t) list;
        VEC(struct sightings *) listings;
        VEC(struct ospf_neighbor *) unsettled; /* all but those that simply rest in 2-Way */
    } repeat;
};

struct file_track {
    int64_t start, clock, next_sweep;
    size_t packets_since_sweep;
};

struct tracker {
    struct pool *pool;
    struct neighbors *neighbors;
    struct map routers, senders, addresses, identities, pairs;
    VEC(struct file_track) files;
    struct sent_update *updates;
    struct sightings *never; /* stays empty */
    struct neighbor_history *no_history;
    /* The packet at hand. */
    const struct lsdb_instance *instance;
    const struct ospf_packet *packet;
    struct sighting now;
    struct capture_point place;
    VEC(uint32_t) listed; /* room for a Hello's list */
};

/* After a change that the next Hello of either side must review. `neighbor` may be NULL. */
static inline void unsettle(const struct ospf_neighbor *neighbor)
{
    if (neighbor)
        neighbor->interface->track->repeat.valid = false;
    if (neighbor && neighbor->reverse)
        neighbor->reverse->interface->track->repeat.valid = false;
}

/* Call it before changing a pointer in the history. */
static inline struct neighbor_history *own_history(const struct tracker *tracker,
                                                   struct ospf_neighbor *neighbor)
{
    if (neighbor->history->shared) {
        neighbor->history = pool_copy(tracker->pool, neighbor->history, sizeof *neighbor->history);
        neighbor->history->shared = false;
    }
    return neighbor->history;
}

void sightings_add(struct sightings *seen, struct sighting sighting);
/* Of the IP packet at hand, without options or extension headers. */
uint32_t tracker_packet_size(const struct tracker *tracker);
void tracker_tell(const struct tracker *tracker, const struct neighbor_event *event);
/* Tells the listener if the state is another than it last heard. */
void tracker_review(const struct tracker *tracker, struct ospf_neighbor *neighbor,
                    struct sighting at);

/* Whose packet is this, and for whom: tracker_sender.c and tracker_match.c. */

void match_begin(struct tracker *tracker);
/* NULL if it could be from any of several interfaces with one address, which no Hello is. */
struct ospf_interface *match_sender(struct tracker *tracker);
/* NULL if the packet does not tell. */
struct ospf_neighbor *match_addressee(struct tracker *tracker, struct ospf_interface *sender);
/* Makes the record if it is new. */
struct ospf_neighbor *match_neighbor(struct tracker *tracker, struct ospf_interface *interface,
                                     uint32_t router);
struct router_track *match_router(struct tracker *tracker, uint32_t router);
/* Frees the table that finds an interface's neighbors. The next search makes it again. */
void match_release_slots(struct interface_track *track);
/* Looks for a better `reverse`. */
void match_reverse(struct tracker *tracker, struct ospf_neighbor *neighbor);
bool interface_seen_at(const struct ospf_interface *interface, const struct capture_point *place);

/* tracker_hello.c */

void track_hello(struct tracker *tracker, struct ospf_interface *interface);
/* Drops the neighbors of an interface whose dead interval has run out. */
void track_silence(const struct tracker *tracker, struct ospf_interface *interface);

/* tracker_auth.c */

void track_authentication(const struct tracker *tracker, struct ospf_interface *interface);

/* tracker_restart.c */

/* For each LSA of its own that the interface sends. */
void track_grace(const struct tracker *tracker, struct ospf_interface *interface,
                 const struct lsa *lsa);

/* tracker_exchange.c */

void track_dd(struct tracker *tracker, struct ospf_interface *interface);
void track_request(struct tracker *tracker, struct ospf_interface *interface);
void track_update(struct tracker *tracker, struct ospf_interface *interface);
/* Whether the latest DDs of the two sides end an exchange. */
bool exchange_is_done(const struct exchange *a, const struct exchange *b);

#endif
