/* Which LSAs of each area we are known to have, and why; and which of them are stale. */
#ifndef LIBSPF_MODEL_EVIDENCE_H
#define LIBSPF_MODEL_EVIDENCE_H

#include "libspf/model/completeness.h"

/* LSAs that are known, or lacking, together. */
enum lsa_group {
    GROUP_GRAPH,          /* routers and networks */
    GROUP_PREFIXES,       /* their prefixes, which OSPFv2 has in the same LSAs */
    GROUP_SUMMARIES,      /* of prefixes */
    GROUP_ASBR_SUMMARIES, /* of ASBRs */
    GROUP_NSSA,
    GROUP_EXTERNALS, /* of the whole AS, whatever area is named with it */
    LSA_GROUPS
};

/* Why we think that we have all LSAs of a group. */
enum proof {
    PROOF_NONE,
    PROOF_EXCHANGE, /* a database exchange from its first packet to its last */
    PROOF_REFRESH,  /* a full refresh period */
    PROOF_PRINTOUT,
    PROOF_BASELINE,
    PROOF_SNAPSHOT, /* the input is a copy of a database, such as an export */
    PROOF_CALLER,   /* the library's caller gave the LSAs */
};

/* Each has one remedy. */
enum doubt_reason {
    DOUBT_NONE,
    DOUBT_LSAS_MISSING, /* LSAs of `group` in `area` are known to be missing: get its database */
    DOUBT_NO_PROOF,     /* nothing shows that we have all of those: likewise */
    DOUBT_AREA_UNSEEN, /* `router` is in an area that the input lacks: get that router's database */
    DOUBT_CUT_OFF,     /* `router` could not flood to us in `area`: likewise */
    DOUBT_ENDED_EARLY, /* the capture of `area` ended before the others: capture them together */
    DOUBT_DUPLICATE_ID, /* two routers in `area` have the id `router`: renumber one */
};

/* Why an answer is uncertain. Zeroed, it is sure. */
struct doubt {
    enum doubt_reason reason;
    enum lsa_group group;
    uint32_t area, router;
};

static inline struct doubt first_doubt(struct doubt one, struct doubt other)
{
    return one.reason ? one : other;
}

/* engine_commit calls it. A model without evidence counts as whole, by its maker's word. */
void model_gather_evidence(struct model *model);
/* The same answers, for one thread that asks about a few routers before the database changes. */
void model_gather_evidence_on_demand(struct model *model);
/* What model_gather_evidence found, or NULL. */
const struct completeness *recorded_completeness(const struct model *model);

/* For a transit link that leads to no network-LSA: whether the routers lack that LSA too. */
bool lan_is_known_absent(const struct lsdb_instance *instance, uint32_t area,
                         const struct link *link);

/* PROOF_NONE also if some are known to be missing. A what-if has its capture's evidence. */
enum proof area_proof(const struct model *model, uint32_t area, enum lsa_group group);
/* Whether an LSA of this group may exist that we lack, or have in an outdated instance. */
struct doubt area_doubt(const struct model *model, uint32_t area, enum lsa_group group);
/* The first doubt of any group in any area: none if the database is complete. */
struct doubt database_doubt(const struct model *model);

/* area_doubt in two parts: the OSPFv2 LSAs that are missing and have such an id, and the rest. */
struct doubt named_doubt(const struct model *model, uint32_t area, enum lsa_group group,
                         uint32_t first_id, uint32_t last_id);
struct doubt unnamed_doubt(const struct model *model, uint32_t area, enum lsa_group group);
bool has_named_doubts(const struct model *model);

/* Whether its LSAs in the area are stale, because it could not flood to where we listen. */
bool router_is_cut_off(const struct model *model, uint32_t area, uint32_t router);
/* Whether two routers with one id keep changing the graph of the area. */
struct doubt duplicate_id_doubt(const struct model *model, uint32_t area);
/* Whether it is in an area where we have no router-LSA of it. */
struct doubt unseen_area_doubt(const struct model *model, uint32_t router);
/* Either of those, or a doubt about the graph or the prefixes of one of its areas. */
struct doubt router_doubt(const struct model *model, uint32_t router);
bool has_virtual_links(const struct model *model);

#endif
