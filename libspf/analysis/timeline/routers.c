/* Routers that are lost, come up or restart. A dead router says nothing: its neighbors tell. */
#include "libspf/analysis/timeline/story.h"

/* A router that is cut off and still alive sends its next Hello within this. */
#define HELLO_TIME (11 * SECOND)

enum { MOST_LOST_TOGETHER = 8 };

size_t links_between(const struct origin *origin, uint32_t subject, uint32_t neighbor)
{
    struct origin_fact first = {.subject = subject, .neighbor = neighbor};
    size_t count = 0;
    for (size_t at = VEC_LOWER_BOUND(origin->links, &first, compare_things);
         at < origin->links.count && origin->links.at[at].subject == subject &&
         origin->links.at[at].neighbor == neighbor;
         at++)
        count++;
    return count;
}

bool origin_is_on_lan(const struct origin *origin, const struct lan_state *lan)
{
    struct origin_fact first = {.subject = SUBJECT_TRANSIT_LINK};
    for (size_t at = VEC_LOWER_BOUND(origin->links, &first, compare_things);
         at < origin->links.count; at++)
        if (origin->links.at[at].lan == lan)
            return true;
    return false;
}

/* A neighbor whose LSA we lack is given the benefit of the doubt. */
static bool vouches(const struct origin *origin, uint32_t neighbor, const struct lan_state *lan)
{
    struct story *story = origin->story;
    const struct origin *far =
        map_find(&story->origins, &(struct origin_key){origin->key.area, neighbor, PART_GRAPH});
    if (neighbor == origin->key.router || story_router(story, neighbor)->lost)
        return false;
    if (!far || !far->lsas.count)
        return true;
    return lan ? origin_is_on_lan(far, lan) : links_between(far, SUBJECT_LINK, origin->key.router);
}

static bool link_holds(const struct origin *origin, const struct origin_fact *link)
{
    if (!link->lan)
        return link->subject == SUBJECT_LINK && vouches(origin, link->neighbor, NULL);
    if (!link->lan->live || !lan_has(link->lan, origin->key.router))
        return !link->lan->routers.count;
    VEC_EACH (const uint32_t, member, link->lan->routers)
        if (vouches(origin, *member, link->lan))
            return true;
    return false;
}

static bool is_attached(const struct router_state *router)
{
    for (size_t i = 0; i < router->origins.count; i++)
        VEC_EACH (const struct origin_fact, link, router->origins.at[i]->links)
            if (link_holds(router->origins.at[i], link))
                return true;
    return false;
}

static size_t areas_present(const struct router_state *router)
{
    size_t count = 0;
    for (size_t i = 0; i < router->origins.count; i++)
        count += router->origins.at[i]->present;
    return count;
}

static struct draft *fate_draft(struct story *story, struct router_state *router,
                                enum event_kind kind, struct sighting at)
{
    struct mark *mark = &router->fate[kind == EVENT_ROUTER_LOST ? DOWNWARD : UPWARD];
    struct draft *draft = mark->draft;
    if (!draft_takes(draft, EVENT_ROUTER_RESTART, at.time))
        draft = draft_at(story, mark, kind, at);
    draft_add_router(draft, router->id);
    draft_extend(draft, at.time, kind == EVENT_ROUTER_LOST ? QUIET_TIME : story_patience(story));
    return draft;
}

/* Routers that die together go on vouching for each other. */
struct huddle {
    struct router_state *routers[MOST_LOST_TOGETHER];
    size_t count;
    const struct origin *witness; /* whose new LSA raised the question, and so is alive */
};

/* Only where the capture had its Hellos until lately can silence tell death from a partition. */
static bool huddle_admits(struct huddle *huddle, struct router_state *router)
{
    for (size_t i = 0; i < huddle->count; i++)
        if (huddle->routers[i] == router)
            return true;
    const struct origin *witness = huddle->witness;
    if (huddle->count == MOST_LOST_TOGETHER || router->id == witness->key.router ||
        !router->greeted ||
        router->greeted < witness->since.time - 2 * story_patience(witness->story) ||
        router->spoke >= witness->since.time - QUIET_TIME / 2)
        return false;
    huddle->routers[huddle->count++] = router;
    return true;
}

static bool huddle_holds(struct huddle *huddle, const struct origin *origin,
                         const struct origin_fact *link)
{
    if (!link_holds(origin, link))
        return true;
    if (!link->lan)
        return huddle_admits(huddle, story_router(origin->story, link->neighbor));
    VEC_EACH (const uint32_t, member, link->lan->routers)
        if (vouches(origin, *member, link->lan) &&
            !huddle_admits(huddle, story_router(origin->story, *member)))
            return false;
    return link->lan->routers.count > 0;
}

/* Takes in all that its routers are attached to. False if that is more than could be dead. */
static bool huddle_gather(struct huddle *huddle)
{
    for (size_t at = 0; at < huddle->count; at++) {
        const struct router_state *router = huddle->routers[at];
        for (size_t i = 0; i < router->origins.count; i++)
            VEC_EACH (const struct origin_fact, link, router->origins.at[i]->links)
                if (!huddle_holds(huddle, router->origins.at[i], link))
                    return false;
    }
    return true;
}

static void suspect_loss(struct story *story, struct router_state *router, struct sighting at)
{
    if (draft_takes(router->fate[DOWNWARD].draft, EVENT_ROUTER_RESTART, at.time))
        return;
    struct draft *draft = fate_draft(story, router, EVENT_ROUTER_LOST, at);
    int64_t patience = story_patience(story);
    draft->basis = BASIS_CUT_OFF;
    draft_extend(draft, at.time, patience < HELLO_TIME ? patience : HELLO_TIME);
    router->lost = true;
    router->cut_off = at.time;
}

void review_cut_off(const struct origin *witness, uint32_t id)
{
    struct router_state *router = story_router(witness->story, id);
    struct huddle huddle = {{router}, 1, witness};
    if (router->lost || !areas_present(router) || !huddle_gather(&huddle))
        return;
    for (size_t i = 0; i < huddle.count; i++)
        suspect_loss(witness->story, huddle.routers[i], witness->since);
}

bool confirm_loss(struct draft *draft)
{
    struct router_state *router = story_router(draft->story, draft->event.routers.at[0]);
    if (draft->basis != BASIS_CUT_OFF || draft->confirmed || draft->dropped)
        return !draft->dropped;
    draft->confirmed = router->lost && router->heard <= router->cut_off + STEP_TIME &&
                       router->spoke < router->cut_off - QUIET_TIME / 2;
    draft->dropped = !draft->confirmed;
    router->lost = draft->confirmed;
    return draft->confirmed;
}

void review_return(struct story *story, uint32_t id, struct sighting at)
{
    struct router_state *router = story_router(story, id);
    if (!router->lost || !is_attached(router))
        return;
    struct draft *loss = router->fate[DOWNWARD].draft;
    router->lost = false;
    if (loss && loss->event.kind == EVENT_ROUTER_LOST && !confirm_loss(loss))
        return;
    struct draft *draft = fate_draft(story, router, EVENT_ROUTER_UP, at);
    if (draft->event.kind == EVENT_ROUTER_UP)
        draft->basis = BASIS_RETURN;
}

struct draft *router_came_or_went(const struct turn *turn)
{
    struct origin *origin = turn->origin;
    struct router_state *router = story_router(turn->story, origin->key.router);
    bool came = turn->after.node != NULL;
    if (came == (turn->before.node != NULL))
        return NULL;
    /* A border router comes and goes area by area, and in the same step. */
    for (size_t i = 0; i < router->origins.count; i++) {
        const struct origin *other = router->origins.at[i];
        if (other != origin && other->present && !other->dirty.count)
            return NULL;
    }
    if (!came && router->lost && origin->since.time - router->cut_off > QUIET_TIME)
        return NULL;
    struct draft *draft =
        fate_draft(turn->story, router, came ? EVENT_ROUTER_UP : EVENT_ROUTER_LOST, origin->since);
    if (draft->event.kind != EVENT_ROUTER_RESTART)
        draft->basis = came && (router->lost || draft->basis) ? BASIS_RETURN : BASIS_LSAS;
    router->lost = !came;
    router->cut_off = origin->since.time;
    draft_involve(draft, origin);
    return draft;
}

void note_restart(struct story *story, uint32_t id, struct sighting at, enum basis basis)
{
    struct router_state *router = story_router(story, id);
    struct mark *up = &router->fate[UPWARD], *down = &router->fate[DOWNWARD];
    if (draft_takes(up->draft, EVENT_ROUTER_UP, at.time))
        up->draft->event.kind = EVENT_ROUTER_RESTART;
    struct draft *draft = fate_draft(story, router, EVENT_ROUTER_RESTART, at);
    if (draft->basis != BASIS_GRACE)
        draft->basis = basis;
    if (!down->draft || !down->draft->open || !confirm_loss(down->draft))
        draft_mark(draft, down, at.time);
}

/* RFC 2328 13.4: after a restart a router numbers its LSAs from the start, until it is told. */
void look_for_restart(struct story *story, const struct ospf_packet *packet,
                      const struct lsa_header *header)
{
    const uint32_t max_sequence = 0x7FFFFFFF;
    if (lsa_kind_of_type(packet->version, header->type)->role != ROLE_ROUTER ||
        header->age >= MAX_AGE || header->do_not_age)
        return;
    struct lsa_key key = lsa_key_of(packet->version, packet->area, header);
    const struct lsdb_entry *entry = map_find(&story->instance->entries, &key);
    const struct lsa_copy *newest = entry ? entry->copies : NULL;
    /* A late copy was born before its successor was seen. OSPFv3 reuses further fragments' ids. */
    if (!newest || newest->header.sequence == header->sequence ||
        newest->header.sequence == max_sequence || (packet->version == 3 && header->id) ||
        lsa_compare_instances(header, &newest->header) > 0 ||
        packet->frame->time - header->age * SECOND < newest->first_seen + 2 * STEP_TIME)
        return;
    const struct router_state *router = story_router(story, header->adv_router);
    /* Until it is told, or the old instance is forgotten, each of its LSAs looks the same. */
    if (router->restarted >= newest->first_seen)
        return;
    story_router(story, header->adv_router)->restarted = packet->frame->time;
    note_restart(story, header->adv_router,
                 (struct sighting){packet->frame->time, packet->frame->ref}, BASIS_SEQUENCE);
}
