/* The live LSAs of a database in order, and the essence of each. */
#ifndef LIBSPF_ANALYSIS_LISTING_H
#define LIBSPF_ANALYSIS_LISTING_H

#include "libspf/lsdb/lsdb.h"

/* RFC 5340 A.4.2.1: the type without its U and scope bits. OSPFv2's types are below the mask. */
enum { FUNCTION_CODE = 0x1FFF };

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

/* The LSA with its present age, in `bytes`, which has room for any LSA. */
struct lsa listed_lsa_now(const struct listed_lsa *listed, uint8_t *bytes);

enum { ITEM_KINDS = ITEM_HOST_NAME + 1 }; /* those that a digest counts */

/* For each kind of item in an LSA: how many, whatever their number of metrics, and the first. */
struct lsa_digest {
    size_t counts[ITEM_KINDS];
    struct item first[ITEM_KINDS];
    bool topologies[TOPOLOGIES]; /* those that it has a metric for */
    bool has_metrics, has_other_topologies;
    bool has_wanted_prefix;
};

/* `wanted`, unless NULL, is looked for: a prefix that holds it, or lies within it. */
struct lsa_digest lsa_digest(const struct lsa *lsa, const struct lsa_context *context,
                             const struct ip_prefix *wanted);
/* The counts and first items are those of one topology, with its metrics. */
struct lsa_digest lsa_digest_in(const struct lsa *lsa, const struct lsa_context *context,
                                unsigned topology);
bool lsa_serves_topology(const struct listed_lsa *listed, const struct lsa_digest *digest,
                         unsigned topology);
/* Whether the LSA is the area's, or has AS scope and was flooded there. */
bool lsa_is_in_area(const struct lsdb_instance *instance, const struct listed_lsa *listed,
                    uint32_t area);

#endif
