/* The link-state databases that the packets add up to: one for each OSPF version and instance. */
#ifndef LIBSPF_LSDB_LSDB_H
#define LIBSPF_LSDB_LSDB_H

#include "libparse/base/map.h"
#include "libparse/ospf/packet.h"
#include "libspf/lsdb/entry.h"
#include "libspf/lsdb/names.h"

enum { PACKET_TYPES = PACKET_ACK + 1, TOPOLOGIES = 256 };

struct lsdb_area {
    uint32_t id;
    uint64_t carrier_bit;
    int64_t first_time, clock;      /* its earliest and its latest packet */
    uint64_t packets[PACKET_TYPES]; /* by enum packet_type */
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

struct lsdb_instance {
    struct lsa_context context; /* the version and the instance id */
    struct map entries;         /* struct lsdb_entry */
    struct map areas;           /* struct lsdb_area */
    struct map senders;         /* struct sender */
    struct map speakers;        /* struct speaker */
    uint64_t packets[PACKET_TYPES];
    const struct names *names; /* the database's */
    uint64_t lsas_seen, lsas_rejected;
    struct {
        uint32_t area, sender, carried, named;
    } places; /* for map_find_near */
};

/* What an LSA in an update did to the database. */
enum arrival {
    ARRIVAL_DUPLICATE, /* the live instance again, or a flush of what was not live */
    ARRIVAL_OLDER,     /* it lost to what we have */
    ARRIVAL_REFRESH,   /* a newer instance that says the same */
    ARRIVAL_NEW,       /* none was live */
    ARRIVAL_CHANGE,
    ARRIVAL_FLUSH,
};

/* All of it is valid during the call only, but for `instance` and `entry`. */
struct lsa_event {
    enum arrival arrival;
    const struct lsdb_instance *instance;
    const struct lsdb_entry *entry;
    const struct ospf_packet *packet;
    const struct lsa *carried;
    const struct lsa *before, *after; /* the live instance, or NULL */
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
};

struct lsdb *lsdb_new(struct pool *pool, struct reporter reporter);
void lsdb_observe(struct lsdb *db, struct lsdb_observer *observer);
/* Reports what is wrong with the packet's list and LSAs, and installs the sound ones. */
void lsdb_add(struct lsdb *db, const struct ospf_packet *packet);

struct lsa_key lsa_key_of(uint8_t version, uint32_t area, const struct lsa_header *header);
/* The time by which an entry ages: the last packet of the areas that carried it. */
int64_t lsdb_clock(const struct lsdb_instance *instance, const struct lsdb_entry *entry);
/* The live instance by that clock, or NULL. It stays valid until the next lsdb_add. */
const struct lsa_copy *lsdb_live(const struct lsdb_instance *instance,
                                 const struct lsdb_entry *entry);

#endif
