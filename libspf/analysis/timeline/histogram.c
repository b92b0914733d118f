#include "libspf/analysis/timeline/histogram.h"

enum { MOST_BINS = 2048, DAY = 86400 };

/* Each divides the next, so bins merge whole. Beyond these they double. */
static const int64_t seconds[] = {1, 5, 10, 30, 60, 300, 600, 1800, 3600, 10800, 21600, 43200, DAY};

static int64_t width_of(const struct histogram *histogram)
{
    size_t last = COUNT_OF(seconds) - 1, step = histogram->coarseness;
    return SECOND * (step <= last ? seconds[step] : (int64_t)DAY << (step - last));
}

static int compare_bins(const void *left, const void *right)
{
    return ORDER(((const struct bin *)left)->start, ((const struct bin *)right)->start);
}

static void merge(struct histogram *histogram)
{
    int64_t width = width_of(histogram);
    struct bin *bins = histogram->bins.at;
    size_t kept = 0;
    VEC_SORT(histogram->bins, compare_bins);
    for (size_t i = 0; i < histogram->bins.count; i++) {
        bins[i].start -= bins[i].start % width;
        if (!kept || bins[kept - 1].start != bins[i].start)
            bins[kept++] = bins[i];
        else
            for (size_t kind = 0; kind < EVENT_KINDS; kind++)
                bins[kept - 1].counts[kind] += bins[i].counts[kind];
    }
    histogram->bins.count = kept;
}

void histogram_add(struct pool *pool, struct histogram *histogram, int64_t time,
                   enum event_kind kind)
{
    struct bin bin = {.start = time < 0 ? 0 : time};
    bin.counts[kind] = 1;
    VEC_PUSH(pool, histogram->bins, bin);
    if (histogram->bins.count < MOST_BINS)
        return;
    for (merge(histogram); histogram->bins.count > MOST_BINS / 2; merge(histogram))
        histogram->coarseness++;
}

int64_t histogram_fit(struct histogram *histogram, int64_t first, int64_t last, size_t most)
{
    first = first < 0 ? 0 : first;
    while (last / width_of(histogram) - first / width_of(histogram) >= (int64_t)most)
        histogram->coarseness++;
    merge(histogram);
    return width_of(histogram);
}
