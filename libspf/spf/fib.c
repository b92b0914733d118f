#include "libspf/spf/fib.h"

/* The installed destinations of one prefix. */
struct group {
    const struct destination *first;
    size_t start, end; /* in the table */
};

static int compare_sources(const void *left, const void *right)
{
    const struct fib_entry *a = left, *b = right;
    return prefix_compare(a->source, b->source);
}

static bool source_covers(const struct ip_prefix *outer, const struct ip_prefix *inner)
{
    return outer->length == 0 || prefix_covers(outer, inner);
}

/* The entry that a packet from `source` matches within the group, or NULL. */
static const struct fib_entry *longest_cover(const struct fib *fib, const struct group *group,
                                             const struct ip_prefix *source)
{
    for (size_t i = group->end; i-- > group->start;)
        if (source_covers(fib->at[i].source, source))
            return &fib->at[i];
    return NULL;
}

static void derive_entries(struct pool *pool, struct fib *fib, const struct group *group,
                           const bool *installed, const struct topology *topology)
{
    for (const struct destination *rival = group->first->shorter; rival; rival = rival->shorter) {
        const struct ip_prefix *source = destination_source(rival);
        if (!source->length || !installed[rival - topology->destinations.at] ||
            rival->prefix.length == group->first->prefix.length)
            continue;
        const struct fib_entry *cover = longest_cover(fib, group, source);
        if (cover && cover->source->length < source->length) {
            struct fib_entry entry = {cover->destination, source, true};
            VEC_PUSH(pool, *fib, entry);
        }
    }
    fib->count = group->start + sort_unique(fib->at + group->start, fib->count - group->start,
                                            sizeof *fib->at, compare_sources);
}

static bool ends_group(const struct topology *topology, size_t position)
{
    const struct destination *at = &topology->destinations.at[position];
    return position + 1 == topology->destinations.count ||
           prefix_compare(&at[0].prefix, &at[1].prefix) != 0;
}

struct fib fib_of(struct pool *pool, struct calculation *calculation)
{
    const struct topology *topology = calculation->topology;
    bool *installed = POOL_ARRAY(pool, bool, topology->destinations.count);
    struct fib fib = {0};
    size_t start = 0;
    for (size_t i = 0; i < topology->destinations.count; i++) {
        const struct destination *destination = &topology->destinations.at[i];
        struct path route = route_to(calculation, destination);
        installed[i] = route_listed(&route);
        if (installed[i])
            VEC_PUSH(pool, fib,
                     (struct fib_entry){destination, destination_source(destination), false});
        if (!ends_group(topology, i) || fib.count == start)
            continue;
        struct group group = {fib.at[start].destination, start, fib.count};
        derive_entries(pool, &fib, &group, installed, topology);
        start = fib.count;
    }
    return fib;
}
