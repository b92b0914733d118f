#include "libspf/analysis/checks/batch.h"

struct map batches_new(const struct checker *checker)
{
    return MAP_OF(checker->scratch, struct batch, key);
}

struct batch *batch_add(struct map *batches, const struct area *area, const struct lsdb_entry *lsa)
{
    struct batch *batch = map_intern(batches, &(struct batch_key){area, lsa->key.adv_router}, NULL);
    if (batch->latest == lsa)
        return batch;
    if (!batch->count++)
        batch->lsa = lsa;
    batch->router = lsa->key.adv_router;
    batch->latest = lsa;
    frames_add(&batch->frames, lsa->copies->frame);
    return batch;
}

void batch_add_advert(struct map *batches, const struct area *area, const struct advert *advert)
{
    struct batch *batch = batch_add(batches, area, advert->lsa);
    if (!batch->advert)
        batch->advert = advert;
}

struct finding *finding_of_batch(struct checker *checker, const char *code,
                                 const struct batch *batch)
{
    const struct area *area = batch->key.area;
    struct finding *finding =
        area ? finding_in_area(checker, code, area->id) : finding_new(checker, code);
    finding->frames = batch->frames;
    finding_headline(finding, "%s", involve(finding, batch->router));
    if (batch->advert && batch->count == 1)
        finding->prefix = batch->advert->prefix;
    return finding;
}

const char *batch_words(const struct checker *checker, const struct batch *batch, const char *noun)
{
    bool has_prefix = batch->advert && batch->advert->prefix.address.family != FAMILY_NONE;
    return pool_printf(checker->scratch, "%s (%s%s)", count_words(checker, batch->count, noun),
                       batch->count > 1 ? "the first is " : "",
                       has_prefix ? prefix_text(&batch->advert->prefix).text
                                  : lsa_words(checker, &batch->lsa->key));
}
