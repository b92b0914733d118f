/* The link-state databases: one for each OSPF version and instance. */
#ifndef LIBSPF_LSDB_LSDB_H
#define LIBSPF_LSDB_LSDB_H

#include "libparse/base/map.h"
#include "libparse/ospf/packet.h"
#include "libspf/lsdb/continuity.h"
#include "libspf/lsdb/entry.h"
#include "libspf/lsdb/names.h"

enum { PACKET_TYPES = PACKET_ACK + 1, TOPOLOGIES = 256, RECENT_BITS = 11 };
/* lsdb_prefetch takes so many hints in a step, and stays so many ahead of the database. */
enum { HINT_GROUP = 8, HINT_LEAD = 4 * HINT_GROUP };

struct lsdb_area {
    uint32_t id;
    uint64_t carrier_bit;
    int64_t first_time;    /* of its earliest packet or LSA, the baseline aside */
    int64_t baseline_time; /* when the latest baseline capture of it ended */
    int64_t clock;         /* its LSAs age by this: the latest such time, or lsdb_advance */
    int64_t swept;         /* the clock when lsdb_free_gone last looked */
    uint64_t packets[PACKET_TYPES]; /* by enum packet_type */
    struct continuity continuity;
};

/* A router that sent packets. */
struct sender {
    uint32_t router;
    uint64_t packets;
};

struct speaker_key {
    uint32_t router, area;
    uint32_t interface_id; /* OSPFv3 */
    struct ip_address address;
    uint8_t padding[3];
};

/* An interface that sent Hellos, and the latest of them. */
struct speaker {
    struct speaker_key key;
    int64_t time;
    struct frame_ref frame;
    uint64_t hellos;
    struct ip_address destination;
    uint8_t hop_limit;
    struct hello hello;
    uint32_t options;
    bool has_lls;
    bool mt_bit; /* as in struct ospf_packet */
    VEC(uint32_t) neighbors;
};

/* The LSAs whose sequence numbers show changes between the baseline and the capture. */
struct missed_changes {
    size_t count;
    const struct lsdb_entry *first;
    uint32_t baseline_sequence, captured_sequence; /* of the first */
};

struct lsdb_instance {
    struct lsa_context context; /* the version and the instance id */
    struct map entries;         /* struct lsdb_entry */
    struct map areas;           /* struct lsdb_area */
    struct map senders;         /* struct sender */
    struct map speakers;        /* struct speaker */
    uint64_t packets[PACKET_TYPES];
    const struct names *names;        /* the database's */
    struct printed_evidence *printed; /* NULL unless a printout gave LSAs: see printed.h */
    uint64_t lsas_seen, lsas_rejected;
    struct missed_changes missed;
    bool changed_since_baseline;
    bool has_inferred;
    struct map subjects;                         /* inferred.c; there if `has_inferred` */
    struct map link_swaps;                       /* duplicate_id.c; made on first use */
    struct lsdb_entry *recent[1 << RECENT_BITS]; /* lately used or prefetched; or NULL */
    struct lsdb_area *latest_area;               /* of the latest packet or LSA; or NULL */
    struct sender *latest_senders[PACKET_TYPES]; /* likewise */
    uint32_t guessed[HINT_GROUP];                /* prefetch.c */
};

/* What an LSA did to the database. */
enum arrival {
    ARRIVAL_DUPLICATE, /* the live instance again, or a flush of what was not live */
    ARRIVAL_OLDER,     /* it lost to what we have */
    ARRIVAL_REFRESH,   /* a newer instance that says the same */
    ARRIVAL_NEW,       /* none was live */
    ARRIVAL_CHANGE,
    ARRIVAL_FLUSH,
    ARRIVAL_REPLACED, /* `entry` was inferred; the next event is of the LSA that replaces it */
};

/* All of it is valid during the call only, but for `instance` and `entry`. */
struct lsa_event {
    enum arrival arrival;
    const struct lsdb_instance *instance;
    const struct lsdb_entry *entry;
    uint32_t area; /* where it was heard, also if it has AS scope */
    int64_t time;
    struct frame_ref source;
    const struct ospf_packet *packet; /* NULL unless it came by lsdb_add */
    const struct lsa *carried;
    const struct lsa *before, *after; /* the live instance, or NULL */
    int64_t before_seen;              /* when `before` was first seen */
    bool swaps_back;                  /* see duplicate_id_note */
};

/* For analyses that need the history. Embed it first; any function may be NULL. */
struct lsdb_observer {
    /* Before the database takes the packet in. */
    void (*packet)(struct lsdb_observer *observer, const struct lsdb_instance *instance,
                   const struct ospf_packet *packet);
    /* After it took in a sound LSA. */
    void (*lsa)(struct lsdb_observer *observer, const struct lsa_event *event);
    /* Instead of those, for a packet that fails authentication or whose fixed part is unreadable.
     */
    void (*refused)(struct lsdb_observer *observer, const struct ospf_packet *packet);
};

struct lsdb {
    struct pool *pool;
    struct reporter reporter;
    bool ipv4_topologies[TOPOLOGIES]; /* set before the first packet */
    bool keeps_empty_instances;       /* those whose packets were all refused; likewise */
    struct names *names; /* it adds host names to them; may be replaced before the first packet */
    VEC(struct lsdb_instance *) instances; /* by version, then instance id */
    VEC(struct lsdb_observer *) observers;
    size_t entry_count;
    uint8_t *previous_bytes; /* where an overwritten instance lasts through its event */
    char refusal[256];
};

struct lsdb *lsdb_new(struct pool *pool, struct reporter reporter);
void lsdb_observe(struct lsdb *db, struct lsdb_observer *observer);

/* An LSA as on the wire. One of the baseline (source_is_baseline) moves no clock. */
struct lsa_input {
    uint8_t version, instance;
    uint32_t area;
    int64_t time;
    struct frame_ref source;
    const uint8_t *bytes; /* they are copied */
    size_t size;
};

/*
 * Takes the LSA in; the newest instance wins. Gives NULL, or why it is refused, in which case
 * nothing has changed. The reason lasts until the next call, and does not go to the reporter.
 */
const char *lsdb_add_lsa(struct lsdb *db, const struct lsa_input *input);
/* Its two halves, for a caller that accepts an LSA now and applies it later. */
const char *lsdb_check_lsa(struct lsdb *db, const struct lsa_input *input);
void lsdb_add_checked_lsa(struct lsdb *db, const struct lsa_input *input);
/* As lsdb_add_lsa for each LSA of a packet, with what else the packet shows. It reports what is
 * wrong. */
void lsdb_add(struct lsdb *db, const struct ospf_packet *packet);

/* What lsdb_prefetch needs to know of an LSA. */
struct lsa_hint {
    uint32_t hash;
    uint16_t length, recent_slot;
};

struct lsa_hints {
    struct lsa_hint *at;
    size_t count, capacity;
    size_t steps; /* how far lsdb_prefetch has come */
};

/* Adds a hint for each LSA of an update. It reads no database, so any thread may call it. */
void lsdb_hint(struct pool *pool, struct lsa_hints *hints, const struct ospf_packet *packet);
/*
 * Call it before each packet, with the end of that packet's hints. It changes no answer, and makes
 * the next LSAs faster to add: in a large database, most of their cost is the wait for memory.
 */
void lsdb_prefetch(struct lsdb *db, const struct ospf_packet *packet, struct lsa_hints *hints,
                   size_t needed);

/*
 * Takes in what another database holds at its end, as a baseline. Call it before the first packet.
 * `first_file` is added to the file numbers of the sources.
 */
void lsdb_add_baseline(struct lsdb *db, const struct lsdb *baseline, uint32_t first_file);

/* Moves the clock of every area forward to this time. */
void lsdb_advance(struct lsdb *db, int64_t time);
/*
 * Frees the entries that were flushed or aged out over a minute ago, and counts them. Pointers to
 * them end here, so observers that keep entries rule it out. It searches once in a minute of the
 * clock and is cheap otherwise. Not for captures, whose packets may be out of order by any time.
 */
size_t lsdb_free_gone(struct lsdb *db);

static inline struct lsa_key lsa_key_of(uint8_t version, uint32_t area,
                                        const struct lsa_header *header)
{
    bool everywhere = lsa_scope(version, header->type) == SCOPE_AS;
    return (struct lsa_key){everywhere ? 0 : area, header->type, header->id, header->adv_router};
}

/* Its place among an instance's `recent`. A collision costs only a search of `entries`. */
static inline uint16_t recent_slot(const struct lsa_key *key)
{
    const uint32_t odd = 0x9E3779B1;
    return (uint16_t)((key->id * odd + key->adv_router + key->area) * odd >> (32 - RECENT_BITS));
}

/* The time by which an entry ages: the latest clock of the areas that carried it. */
int64_t lsdb_clock(const struct lsdb_instance *instance, const struct lsdb_entry *entry);
/* The live instance by that clock, or NULL. It stays valid until the next LSA is added. */
const struct lsa_copy *lsdb_live(const struct lsdb_instance *instance,
                                 const struct lsdb_entry *entry);

#endif
