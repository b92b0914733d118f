/* Each pair's state at the end: what its packets prove, and what its LSAs add to that. */
#include "libspf/analysis/segments/grouping.h"

struct member_of_interface {
    uint32_t interface;
    struct member *member;
    size_t recorded; /* its first adjacencies are those of its own records, by neighbor */
};

static int64_t last_loss(const struct adjacency *adjacency)
{
    int64_t own = adjacency->own ? adjacency->own->history->losses->last.time : 0;
    int64_t theirs = adjacency->theirs ? adjacency->theirs->history->losses->last.time : 0;
    return own > theirs ? own : theirs;
}

static bool is_newer(const struct member *member, const struct lsdb_entry *lsa, int64_t time)
{
    const struct lsa_copy *copy = lsdb_live(member->interface->instance, lsa);
    return copy && copy->first_seen >= time;
}

/* RFC 2328 12.4.1 and 12.4.2: a link or a network-LSA lists only fully adjacent routers. */
static bool is_advertised(const struct segment *segment, const struct member *member,
                          const struct adjacency *adjacency)
{
    uint32_t own = member->interface->router, other = adjacency->neighbor;
    const struct link *link = member_link_to(member, other);
    const struct lan *lan = segment->lan;
    if (link)
        return link->reverse && is_newer(member, link->lsa, last_loss(adjacency));
    return lan && (lan->dr == own || lan->dr == other) && lan_lists(lan, own) &&
           lan_lists(lan, other) && is_newer(member, lan->lsa, last_loss(adjacency));
}

/* RFC 2328 10.4. */
static bool stays_two_way(const struct member *member, const struct member *peer)
{
    return peer && member->interface->hello.dr && peer->interface->hello.dr &&
           interface_role(member->interface) == ELECTED_NOTHING &&
           interface_role(peer->interface) == ELECTED_NOTHING;
}

static bool is_busy(const struct ospf_neighbor *side, int64_t clock)
{
    const struct exchange *exchange = side ? side->history->exchange : NULL;
    return exchange && (exchange->dds.last.time > clock - STALL_TIME ||
                        sightings_go_on(&exchange->retries.packets, clock) ||
                        sightings_go_on(&exchange->asking, clock));
}

static bool shows_its_list(const struct member *member)
{
    return member->interface->hellos.count && !member->interface->list_cut;
}

static void judge(const struct segment *segment, const struct member *member,
                  struct adjacency *adjacency)
{
    const struct ospf_neighbor *own = adjacency->own, *theirs = adjacency->theirs;
    const struct member *peer = adjacency->peer;
    if (member->silent || (peer && peer->silent))
        return;
    enum neighbor_state state = own ? neighbor_state(own, theirs) : neighbor_state(theirs, NULL);
    bool busy = is_busy(own, segment->clock) || is_busy(theirs, segment->clock);
    bool half_seen = !peer || !shows_its_list(peer) || !shows_its_list(member);
    adjacency->state = (uint8_t)state;
    if (state == NEIGHBOR_DOWN || (state == NEIGHBOR_INIT && !half_seen))
        return;
    if (stays_two_way(member, peer) && !busy) {
        adjacency->state = NEIGHBOR_TWO_WAY;
    } else if (state == NEIGHBOR_LOADING && !busy) {
        adjacency->state = NEIGHBOR_FULL;
    } else if (state <= NEIGHBOR_TWO_WAY || (state == NEIGHBOR_EXCHANGE && !(own && theirs)) ||
               (state != NEIGHBOR_FULL && !busy)) {
        bool advertised =
            is_advertised(segment, member, adjacency) ||
            (peer && is_advertised(segment, peer,
                                   &(struct adjacency){member->interface->router, .peer = member,
                                                       .own = theirs, own}));
        adjacency->state = (uint8_t)(advertised ? NEIGHBOR_FULL : state);
        adjacency->basis = advertised ? STATE_FROM_LSAS : STATE_AT_LEAST;
    }
}

/* A router may have several interfaces here, as after a change of area or address. */
static struct member_of_interface *peer_of(const struct map *members, const struct segment *segment,
                                           const struct ospf_neighbor *record)
{
    struct member_of_interface *paired =
        record->reverse ? map_find(members, &record->reverse->interface->index) : NULL;
    const struct member *latest = paired ? NULL : segment_member(segment, record->router);
    return latest ? map_find(members, &latest->interface->index) : paired;
}

static void list_records(struct pool *pool, struct member *member)
{
    VEC_RESERVE(pool, member->adjacencies, member->interface->neighbors.count);
    for (size_t i = 0; i < member->interface->neighbors.count; i++) {
        const struct ospf_neighbor *record = member->interface->neighbors.at[i];
        VEC_PUSH(pool, member->adjacencies, (struct adjacency){record->router, .own = record});
    }
    VEC_SORT_UNIQUE(member->adjacencies, compare_u32);
}

static void join_sides(struct pool *pool, struct member *member, struct adjacency *adjacency,
                       const struct member_of_interface *peer)
{
    uint32_t router = member->interface->router;
    const struct ospf_neighbor *own = adjacency->own;
    adjacency->peer = peer->member;
    if (own->reverse && own->reverse->interface == peer->member->interface) {
        adjacency->theirs = own->reverse;
        return;
    }
    const struct adjacency *other = find_sorted(peer->member->adjacencies.at, peer->recorded,
                                                sizeof *other, &router, compare_u32);
    if (other)
        adjacency->theirs = other->own;
    else
        VEC_PUSH(pool, peer->member->adjacencies,
                 (struct adjacency){router, .peer = member, .theirs = own});
}

void pair_members(struct pool *pool, struct segment *segment)
{
    struct pool *scratch = pool_new(pool);
    struct map members = MAP_OF(scratch, struct member_of_interface, interface);
    VEC_EACH (struct member, member, segment->members) {
        list_records(pool, member);
        *(struct member_of_interface *)map_intern(&members, &member->interface->index, NULL) =
            (struct member_of_interface){member->interface->index, member,
                                         member->adjacencies.count};
    }
    MAP_EACH (const struct member_of_interface, side, &members) {
        for (size_t i = 0; i < side->recorded; i++) {
            struct adjacency *adjacency = &side->member->adjacencies.at[i];
            const struct member_of_interface *peer = peer_of(&members, segment, adjacency->own);
            if (peer)
                join_sides(pool, side->member, adjacency, peer);
        }
    }
    VEC_EACH (struct member, member, segment->members) {
        if (member->adjacencies.count > member->interface->neighbors.count)
            VEC_SORT_UNIQUE(member->adjacencies, compare_u32);
        VEC_EACH (struct adjacency, adjacency, member->adjacencies)
            judge(segment, member, adjacency);
    }
    pool_free(scratch);
}
