/*
 * What Hellos and database exchanges show of each interface and its neighbors, in all instances.
 * Each record holds what one interface sent; analysis/segments/ puts the sides together.
 */
#ifndef LIBSPF_LSDB_NEIGHBORS_H
#define LIBSPF_LSDB_NEIGHBORS_H

#include "libspf/lsdb/lsdb.h"

struct sighting {
    int64_t time;
    struct frame_ref frame;
};

/* Packets that show one thing. */
struct sightings {
    uint64_t count;
    struct sighting first, last;
};

static inline int64_t sightings_duration(const struct sightings *seen)
{
    return seen->last.time - seen->first.time;
}

/* Whether packets that are sent again and again are not overdue at that time. */
bool sightings_go_on(const struct sightings *run, int64_t now);

/* Three times the usual RxmtInterval: what was not repeated for this long has stopped. */
#define STALL_TIME (15 * SECOND)

/* RFC 2328 10.1. */
enum neighbor_state {
    NEIGHBOR_DOWN,
    NEIGHBOR_INIT,
    NEIGHBOR_TWO_WAY,
    NEIGHBOR_EXSTART,
    NEIGHBOR_EXCHANGE,
    NEIGHBOR_LOADING,
    NEIGHBOR_FULL,
};

/* What an interface's own Hellos call it. */
enum election_role { ELECTED_NOTHING, ELECTED_BDR, ELECTED_DR };

/* Where a frame was captured: a hint at its link, and no more. */
struct capture_point {
    uint32_t file, interface;
    uint16_t vlan, link_type;
};

/* What neighbors must agree on (RFC 2328 8.2 and 10.5). It has no padding. */
struct hello_terms {
    uint32_t mask, dead_interval, key_id;
    uint32_t options; /* the E and N bits, OSPFv2's MT bit and OSPFv3's AF bit */
    uint16_t hello_interval, auth_type;
    uint8_t password[8]; /* to compare, never to show */
};

/* The Hellos of one interface that had the same terms. */
struct hello_period {
    struct hello_terms terms;
    struct sightings hellos;
    int64_t replaced; /* when other terms followed its last Hello; TIME_LIMIT if none did */
};

/* A packet that came with a lower cryptographic sequence number than an earlier one. */
struct sequence_step {
    struct sightings steps;
    struct frame_ref earlier; /* this and the numbers are of the first step */
    uint64_t from, to;
};

/* The latest graceful restart that an interface announced (RFC 3623, RFC 5187). */
struct grace {
    struct sighting announced; /* frame number 0: none */
    int64_t end;               /* when the period runs out, or the grace-LSA was flushed */
    uint32_t seconds, sequence;
    bool flushed;
};

struct ospf_interface {
    const struct lsdb_instance *instance;
    uint32_t index; /* in neighbors.interfaces */
    uint32_t router, area;
    struct ip_address address;
    struct ip_address far_end; /* of a virtual or sham link; else of no family */
    uint8_t mac[6];
    VEC(struct capture_point) places;
    struct sightings packets, hellos; /* an interface may be known without a Hello */
    struct sightings updates;

    /* Its latest Hello. */
    struct hello hello;
    uint32_t options;
    bool has_lls, mt_bit; /* as in struct ospf_packet */
    uint8_t hop_limit;
    bool list_cut;                      /* it may have listed more than was captured */
    uint32_t hello_size;                /* sizes are those of IP packets */
    VEC(struct ospf_neighbor *) listed; /* with no capacity, it is the start of `neighbors` */

    bool multicasts;                  /* some Hello went to AllSPFRouters */
    bool multicasts_dds;              /* as only a point-to-point interface does (RFC 2328 8.1) */
    bool lists_several;               /* some Hello listed more than one neighbor */
    bool silent;                      /* a dead interval is known to have passed since the latest */
    struct sightings same_dr;         /* the latest run of Hellos with this DR, and some neighbor */
    struct sightings lists_own;       /* Hellos that list the interface's own router id */
    VEC(struct hello_period) periods; /* by first Hello */
    VEC(struct ospf_neighbor *) neighbors; /* all that it ever had */

    /* Its latest DD. */
    struct sightings dds;
    uint32_t dd_options;
    uint16_t mtu;
    bool dd_has_lls, dd_mt_bit;

    struct authentication auth; /* of its latest packet */
    struct sightings cleartext; /* packets with a simple password */
    struct sequence_step step_back;
    struct sequence_step reordered; /* the same, of packets that a later one overtook */
    struct grace grace;

    struct interface_track *track; /* the observer's own */
};

/* Kinds of LSA that not every neighbor takes. */
enum described { DESCRIBED_EXTERNAL, DESCRIBED_NSSA, DESCRIBED_OPAQUE, DESCRIBED_UNKNOWN };
enum { DESCRIBED_KINDS = DESCRIBED_UNKNOWN + 1 };

/* DD packets that repeated an earlier one or began again. */
struct retries {
    struct sightings packets;
    uint16_t mtu, neighbor_mtu; /* as of the last of them at which the two differed, or 0 */
};

/* An LSA of which the two sides of an exchange described different instances. */
struct disagreement {
    const struct lsdb_entry *lsa;
    uint32_t sequence, neighbor_sequence;
    struct frame_ref frame, neighbor_frame;
};

/* One side of the database exchanges between two neighbors (RFC 2328 10.6 to 10.9). */
struct exchange {
    struct sightings dds;
    struct database_description dd; /* the latest */
    uint32_t dd_size;
    uint32_t passed_size;      /* of the largest DD of this exchange that the neighbor answered */
    struct sighting began;     /* the latest DD with the I bit */
    uint32_t first_sequence;   /* that one's */
    struct sightings finished; /* the last DD of each exchange that came to its end */
    uint64_t all_retries;
    struct retries retries;      /* since an exchange last finished */
    struct retries past_retries; /* the most that any finished exchange took */
    struct {
        uint16_t type;
        struct frame_ref frame; /* number 0: none of this kind */
    } described[DESCRIBED_KINDS];
    VEC(struct frame_ref) frames;           /* of the latest exchange's DDs */
    VEC(struct disagreement) disagreements; /* in the latest exchange; only the first few */

    uint64_t requests;
    struct lsa_key wanted;   /* the first LSA of the latest request */
    struct sightings asking; /* the run of requests that began with it */
    uint32_t answer_size;    /* of the latest update that carried it; 0 if none did */
    uint32_t refusals;       /* how often it was requested again after such an update */
    bool answered;
    bool awaited; /* the observer is looking for the answer */
};

/* Updates that were sent again for want of an acknowledgment (RFC 2328 13.6). */
struct retransmissions {
    struct sightings packets;
    struct sightings longest; /* the most repeats of one update */
    struct lsa_key lsa;       /* the first LSA of that one */
    uint32_t size;            /* of that one */
};

/* Neighbors that were always listed together, and did nothing else, share one. */
struct neighbor_history {
    struct sightings *listings; /* the latest run of Hellos that list it; never NULL */
    struct sightings *losses;   /* when it was dropped, or the interface fell silent; likewise */
    struct exchange *exchange;  /* NULL until a DD or a request */
    struct retransmissions *retransmissions; /* NULL until the first */
    bool shared;
};

/* What one interface's packets say of another router. A LAN has one for each pair: keep it small.
 */
struct ospf_neighbor {
    struct ospf_interface *interface;
    struct ospf_neighbor *reverse;    /* the likeliest record of the other side, or NULL */
    struct neighbor_history *history; /* never NULL */
    uint32_t router;
    uint8_t reported;   /* enum neighbor_state: that of the latest event */
    bool listed;        /* in the latest Hello */
    bool in_this_hello; /* the observer's own */
};

enum neighbor_event_kind {
    NEIGHBOR_EVENT_HEARD,  /* an interface's first Hello, or the first after a silence */
    NEIGHBOR_EVENT_SILENT, /* dated when the dead interval ran out, and so told late */
    NEIGHBOR_EVENT_TERMS,  /* its Hellos have terms that they never had: see its last period */
    NEIGHBOR_EVENT_ROLE,   /* `before` and `after` are of enum election_role */
    NEIGHBOR_EVENT_STATE,  /* they are of enum neighbor_state; one event serves both sides */
};

struct neighbor_event {
    enum neighbor_event_kind kind;
    struct sighting at;
    const struct ospf_interface *interface;
    const struct ospf_neighbor *neighbor; /* of a change of state */
    unsigned before, after;
    bool initial; /* the capture found it so: this is no change in the network */
};

/* Embed this first. */
struct neighbor_listener {
    void (*event)(struct neighbor_listener *listener, const struct neighbor_event *event);
};

struct neighbors {
    struct lsdb_observer observer;
    VEC(struct ospf_interface *) interfaces; /* in the order of their first packets */
    uint32_t neighbor_count;
    struct neighbor_listener *listener; /* may be NULL; set it before the first packet */
    struct tracker *tracker;            /* the observer's own */
};

/* Pass `&neighbors->observer` to lsdb_observe. The pool owns all, and records never move. */
struct neighbors *neighbors_new(struct pool *pool);

/* The time of the last packet in the file that has the interface's last packet. */
int64_t neighbors_clock(const struct neighbors *neighbors, const struct ospf_interface *interface);
/* Whether that time is within a grace period that it announced. */
bool interface_is_restarting(const struct ospf_interface *interface, int64_t now);
/* Whether its Hellos had stopped by then. They may in a restart or on a demand circuit. */
bool interface_is_silent(const struct ospf_interface *interface, int64_t now);
int64_t interface_dead_time(const struct ospf_interface *interface);
enum election_role interface_role(const struct ospf_interface *interface);
/* Of no family in OSPFv3, and for an interface that is unnumbered or sent no Hello. */
struct ip_prefix interface_subnet(const struct ospf_interface *interface);
bool interfaces_share_place(const struct ospf_interface *a, const struct ospf_interface *b);

/* Whether this side's latest word is that it hears the neighbor. `neighbor` may be NULL. */
bool neighbor_is_heard(const struct ospf_neighbor *neighbor);
/*
 * The least state that the latest packets of both sides prove, or of one if `reverse` is NULL.
 * An adjacency that formed before the capture began stays at 2-Way.
 */
enum neighbor_state neighbor_state(const struct ospf_neighbor *neighbor,
                                   const struct ospf_neighbor *reverse);
/* "down", "init", "2-way", "exstart", "exchange", "loading" or "full". */
const char *neighbor_state_name(enum neighbor_state state);

#endif
