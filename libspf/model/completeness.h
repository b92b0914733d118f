/* What the input shows to be missing from its own database. */
#ifndef LIBSPF_MODEL_COMPLETENESS_H
#define LIBSPF_MODEL_COMPLETENESS_H

#include "libspf/model/model.h"

enum gap_kind {
    GAP_UNSEEN_LSA,     /* a DD, request or ack names an LSA that no update carried */
    GAP_OUTDATED_LSA,   /* or a newer instance than any that was carried */
    GAP_ROUTER,         /* a link, LAN or Hello tells of a router that has no router-LSA */
    GAP_LAN,            /* a transit link leads to a network that has no LSA */
    GAP_UNPRINTED_LSA,  /* a printout cuts an LSA, or lists only its header */
    GAP_UNPRINTED_TYPE, /* the printed LSAs imply a type of which none is printed */
    GAP_KINDS
};

struct gap {
    enum gap_kind kind;
    uint32_t area;                /* unless `lsa` has AS scope */
    uint32_t router;              /* the missing router or the LSA's originator; 0 if unknown */
    uint32_t lan_id;              /* GAP_LAN */
    uint32_t lsa_id;              /* GAP_UNPRINTED_LSA */
    uint16_t type;                /* that, and GAP_UNPRINTED_TYPE; 0 if unknown */
    const struct lsdb_entry *lsa; /* the LSA that is named; for the others, the witness or NULL */
    struct frame_ref frame;       /* the evidence */
};

struct completeness {
    size_t live_lsas;
    size_t aged_out_lsas; /* neither refreshed nor flushed */
    size_t counts[GAP_KINDS];
    VEC(struct gap) gaps; /* one for each missing thing */
};

struct completeness model_completeness(struct pool *pool, const struct model *model);
/* The same without `live_lsas` and `aged_out_lsas`, for which every LSA must be read. */
struct completeness model_gaps(struct pool *pool, const struct model *model);

#endif
