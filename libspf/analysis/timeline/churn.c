#include "libspf/analysis/timeline/churn.h"

struct churn churn_make(struct pool *pool)
{
    return (struct churn){.sources = MAP_OF(pool, struct churn_source, key)};
}

static struct churn_key key_of(const struct event *event)
{
    struct churn_key key = {.version = event->version, .instance = event->instance};
    const uint32_t *routers = event->routers.at;
    size_t count = event->routers.count;
    key.prefix = event->prefix;
    if (event->kind == EVENT_DR_CHANGE && key.prefix.address.family != FAMILY_NONE)
        return key;
    if (count == 2 && event->kind >= EVENT_LINK_DOWN && event->kind != EVENT_EXCLUSION_CHANGE) {
        key.routers[0] = routers[routers[0] > routers[1]];
        key.routers[1] = routers[routers[0] <= routers[1]];
        key.router_count = 2;
    } else if (count) {
        key.routers[0] = routers[0];
        key.router_count = 1;
    }
    return key;
}

void churn_add(struct churn *churn, const struct event *event)
{
    if (event->kind == EVENT_DATABASE)
        return;
    struct churn_key key = key_of(event);
    struct churn_source *source = map_intern(&churn->sources, &key, NULL);
    if (!source->events++)
        source->first = event->time;
    source->last = event->time;
    source->kinds[event->kind]++;
}

static int compare_sources(const void *left, const void *right)
{
    const struct churn_source *a = *(const struct churn_source *const *)left;
    const struct churn_source *b = *(const struct churn_source *const *)right;
    if (a->events != b->events)
        return ORDER(b->events, a->events);
    return a->first != b->first ? ORDER(a->first, b->first)
                                : memcmp(&a->key, &b->key, sizeof a->key);
}

void churn_rank(struct churn *churn)
{
    churn->ranking.count = 0;
    MAP_EACH (const struct churn_source, source, &churn->sources)
        VEC_PUSH(churn->sources.pool, churn->ranking, source);
    VEC_SORT(churn->ranking, compare_sources);
}
