/* The live LSAs of a database in order, and the essence of each. */
#ifndef LIBSPF_ANALYSIS_LISTING_H
#define LIBSPF_ANALYSIS_LISTING_H

#include "libspf/lsdb/lsdb.h"

struct listed_lsa {
    const struct lsdb_entry *entry;
    const struct lsa_copy *copy;
    const struct lsa_kind *kind;
    enum lsa_scope scope;
    unsigned age; /* by its area's clock */
};

struct listing {
    struct listed_lsa *at;
    size_t count, capacity;
};

/* By area with AS scope last, then type, id and advertising router. It points into the database. */
struct listing list_lsas(struct pool *pool, const struct lsdb_instance *instance);

enum { ITEM_KINDS = ITEM_INTERFACE_ADDRESS + 1 };

/* For each kind of item in an LSA: how many, whatever their number of metrics, and the first. */
struct lsa_digest {
    size_t counts[ITEM_KINDS];
    struct item first[ITEM_KINDS];
};

struct lsa_digest lsa_digest(const struct lsa *lsa, const struct lsa_context *context);

#endif
