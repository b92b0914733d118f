/* What the files behind route_presence.h share. */
#ifndef LIBSPF_ANALYSIS_OUTAGES_PRESENCE_STATE_H
#define LIBSPF_ANALYSIS_OUTAGES_PRESENCE_STATE_H

#include "libspf/analysis/outages/route_presence.h"

struct words {
    uint32_t *at;
    size_t count, capacity;
};

/* What the routers of one class have, apart from their own externals. */
struct presence_table {
    struct pool *pool;
    size_t users;
    struct bitset listed; /* by destination number */
    struct words reach;   /* see describe_reach */
    struct words exits;   /* see describe_exits */
};

struct router_entry {
    struct presence_table *table; /* NULL while it is not in the model */
    struct bitset withheld;       /* what the table lists, and it lacks: see struct own_externals */
    struct words areas;           /* their positions in the model */
    bool followed;
};

/*
 * A router uses no external that it advertises, or whose forwarding address is its own. This has
 * every destination of which that may hold.
 */
struct own_externals {
    uint32_t router;
    struct bitset destinations;
};

struct numbered_list {
    struct numbered_destination **at;
    size_t count, capacity;
};

struct route_presence {
    struct pool *pool;
    presence_listener *listener;
    void *context;
    struct map *routers, destinations, own_externals;
    VEC(struct router_entry) entries; /* by router number */
    struct words ids, numbers;        /* of the model's routers */
    struct numbered_list order;       /* as the topology's destinations */
    const struct topology *topology;  /* for its address alone */
    VEC(struct words) vertices;       /* by area: see describe_vertices */
    struct words addresses, owners;   /* the forwarding addresses, and whose they are */
    const uint32_t *area;             /* see route_presence_keep_to */
};

/* An external of the destination depends on the path to an exit. */
struct exit_use {
    size_t exit; /* a position among a table's `exits` */
    const struct numbered_destination *destination;
};

struct presence_update {
    struct route_presence *presence;
    struct pool *pool;
    const struct topology *topology;
    const struct model_change *change;
    struct calculation *calculation;
    struct numbered_list touched;   /* the destinations that some router may have lost or gained */
    VEC(struct exit_use) exit_uses; /* empty until they are needed */
    bool *examined;                 /* each router's: its table may have changed */
    bool examines_all;
    bool addresses_changed; /* so the reach of an old table means something else */
};

static inline bool same_words(const struct words *a, const struct words *b)
{
    return a->count == b->count &&
           (!a->count || memcmp(a->at, b->at, a->count * sizeof *a->at) == 0);
}

/* presence_destinations.c: numbers the destinations, and finds the touched ones. */
void find_touched_destinations(struct presence_update *update);

/* presence_tables.c */
void set_presence_table(struct router_entry *entry, struct presence_table *table);
/* Calculates the tables of the examined routers, and tells the listener of the differences. */
void update_presence_tables(struct presence_update *update);

#endif
