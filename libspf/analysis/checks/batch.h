/* Many LSAs or advertisements of one router with the same fault, gathered for one finding. */
#ifndef LIBSPF_ANALYSIS_CHECKS_BATCH_H
#define LIBSPF_ANALYSIS_CHECKS_BATCH_H

#include "libspf/analysis/checks/checker.h"

struct batch {
    struct batch_key {
        const struct area *area; /* NULL for none */
        uintptr_t router;        /* as wide as the pointer, to leave no padding */
    } key;
    uint32_t router;
    size_t count;                 /* of LSAs */
    const struct lsdb_entry *lsa; /* the first */
    const struct advert *advert;  /* the first, or NULL */
    const struct lsdb_entry *latest;
    struct frames frames;
};

/* A map of struct batch, which lasts while the checks run. */
struct map batches_new(const struct checker *checker);
struct batch *batch_add(struct map *batches, const struct area *area, const struct lsdb_entry *lsa);
void batch_add_advert(struct map *batches, const struct area *area, const struct advert *advert);

/* With the batch's area and frames, and its router for a headline. */
struct finding *finding_of_batch(struct checker *checker, const char *code,
                                 const struct batch *batch);
/* "3 summaries (the first is 10.0.0.0/8)". */
const char *batch_words(const struct checker *checker, const struct batch *batch, const char *noun);

#endif
