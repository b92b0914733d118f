/* What a new instance or a flush shows when the capture lacks the LSA's earlier instance. */
#include "libparse/ospf/packet_walk.h"
#include "libspf/analysis/lsa_adverts.h"
#include "libspf/analysis/timeline/stages.h"

static const struct adverts *adverts_in(struct pool *pool, const struct instance_state *ospf,
                                        const struct lsa_event *event)
{
    return lsa_adverts(pool, ospf->instance, ospf->timeline->settings, event->entry,
                       event->carried);
}

static struct change change_to(const struct advert *advert, uint32_t metric)
{
    return (struct change){.router = advert->adv_router,
                           .neighbor = advert->kind == ADVERT_ASBR ? advert->target : 0,
                           .before = NO_METRIC,
                           .after = metric,
                           .prefix = advert->prefix,
                           .source = advert->extra->source,
                           .subject = (uint8_t)subject_of_advert(advert),
                           .topology = advert->metric.topology};
}

static void add_lsa(struct pending_event *pending, const struct known_lsa *known, int64_t time)
{
    pending_add_router(pending, known->origin->key.router);
    if (known->origin->key.part != PART_EXTERNAL)
        pending_set_area(pending, known->origin->key.area);
    pending_extend(pending, time, STEP_TIME);
}

/* The LSAs that an area floods with no pause are one event. */
static struct pending_event *add_update(struct instance_state *ospf, const struct known_lsa *known,
                                        const struct lsa_event *event, enum direction direction)
{
    struct area_state *area = map_intern(&ospf->areas, &event->area, NULL);
    struct pending_event *pending =
        pending_at(ospf, &area->updates[direction], EVENT_LSA_UPDATE, sighting_of_lsa(event));
    enum lsa_role role = lsa_kind(ospf->instance->context.version, event->carried)->role;
    pending->is_loss = direction == DOWNWARD;
    pending->event.may_be_refresh = direction == UPWARD;
    pending->heard_in = area;
    VEC_PUSH(pending->pool, pending->updates,
             (struct updated_lsa){known->origin->key.router, role});
    add_lsa(pending, known, event->time);
    return pending;
}

static bool is_amid_exchange(const struct area_state *area, int64_t time)
{
    return area->described && time - area->described < FORMING_TIME;
}

/* Several routers' LSAs in one packet as the capture begins: a database that was written out. */
static bool begins_database(const struct area_state *area, const struct lsa_event *event)
{
    enum { FEWEST_LSAS = 3 };
    if (!event->packet || event->time - area->watched_since >= QUIET_TIME)
        return false;
    struct packet_walk walk = packet_walk(event->packet);
    size_t count = 0, of_others = 0;
    for (struct lsa lsa; packet_next_lsa(&walk, &lsa);) {
        count += lsa.header.age < MAX_AGE;
        of_others += lsa.header.adv_router != event->entry->key.adv_router;
    }
    return count >= FEWEST_LSAS && of_others;
}

bool is_update(struct area_state *area, const struct lsa_event *event)
{
    const struct lsa_header *header = &event->after->header;
    const struct lsa_mention *mention = &event->entry->mention;
    bool copied = header->age > YOUNG_AGE || header->do_not_age ||
                  (area->last_copied && event->time - area->last_copied < STEP_TIME) ||
                  begins_database(area, event);
    if (copied)
        area->last_copied = event->time;
    if (copied || header->sequence == INITIAL_SEQUENCE)
        return false;
    /* An exchange carries young LSAs too, unless a running network has just replaced one. */
    return !is_amid_exchange(area, event->time) ||
           (mention->frame.number && mention->has_sequence &&
            mention->sequence != header->sequence &&
            (mention->age > YOUNG_AGE || area->lost_adjacency));
}

void note_update(struct instance_state *ospf, const struct known_lsa *known,
                 const struct lsa_event *event)
{
    struct pending_event *pending = add_update(ospf, known, event, UPWARD);
    struct pool *pool = pool_new(pending->pool);
    const struct adverts *adverts = adverts_in(pool, ospf, event);
    VEC_EACH (const struct advert, advert, *adverts)
        if (advert->metric.use != USE_IF_EXCLUDING)
            VEC_PUSH(pending->pool, pending->event.changes,
                     change_to(advert, advert->metric.value));
    pool_free(pool);
}

/* Old LSAs at the same moment show that a database was being sent, such as an export. */
void fold_update(struct pending_event *pending)
{
    struct pending_event *database = pending->ospf->database.pending;
    int64_t old = pending->heard_in->last_copied;
    if (pending->is_loss || !database || !old || old < pending->event.time - STEP_TIME ||
        old > pending->event.settled + STEP_TIME)
        return;
    database->lsas += pending->updates.count;
    VEC_EACH (const struct updated_lsa, lsa, pending->updates)
        if (lsa->role == ROLE_ROUTER)
            pending_add_router(database, lsa->router);
    if (pending->event.time < database->event.time) {
        database->event.time = pending->event.time;
        database->event.frame = pending->event.frame;
    }
    pending->dropped = true;
}

/* RFC 2328 10.3: an exchange describes the live LSAs, and floods those flushed before it. */
bool is_new_flush(const struct area_state *area, const struct lsa_event *event)
{
    const struct lsa_mention *mention = &event->entry->mention;
    for (const struct lsa_copy *copy = event->entry->copies; copy; copy = copy->next)
        if (copy->baseline)
            return false;
    return (mention->frame.number && (!mention->has_sequence || mention->age < MAX_AGE)) ||
           !(area->exchanged || is_amid_exchange(area, event->time));
}

bool note_bare_flush(struct instance_state *ospf, const struct known_lsa *known,
                     const struct lsa_event *event)
{
    struct pool *pool = pool_new(ospf->timeline->pool);
    const struct adverts *adverts = adverts_in(pool, ospf, event);
    enum lsa_role role = lsa_kind(ospf->instance->context.version, event->carried)->role;
    bool bare = role != ROLE_ROUTER;
    VEC_EACH (const struct advert, advert, *adverts)
        bare &= role == ROLE_NETWORK || advert->metric.value == LS_INFINITY;
    if (bare && (role == ROLE_NETWORK || !adverts->count)) {
        add_update(ospf, known, event, DOWNWARD);
    } else if (bare) {
        struct pending_event *pending = pending_at(ospf, &known->origin->prefixes,
                                                   EVENT_PREFIX_WITHDRAWN, sighting_of_lsa(event));
        add_lsa(pending, known, event->time);
        VEC_EACH (const struct advert, advert, *adverts)
            VEC_PUSH(pending->pool, pending->event.changes, change_to(advert, NO_METRIC));
    }
    pool_free(pool);
    return bare;
}
