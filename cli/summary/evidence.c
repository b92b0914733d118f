/* For each area, whether we have all its LSAs, and why we think so. */
#include "cli/answers/doubt.h"
#include "cli/summary/summary.h"

static const struct {
    const char *key, *words;
} proofs[] = {
    [PROOF_EXCHANGE] = {"exchange", "a full DD exchange"},
    [PROOF_REFRESH] = {"refresh", "a full refresh period"},
    [PROOF_PRINTOUT] = {"printout", "a printout"},
    [PROOF_BASELINE] = {"baseline", "the baseline"},
    [PROOF_SNAPSHOT] = {"snapshot", "a database copy"},
    [PROOF_CALLER] = {"caller", "the program that gave the LSAs"},
};

static const char *const group_keys[LSA_GROUPS] = {
    [GROUP_GRAPH] = "graph",         [GROUP_PREFIXES] = "prefixes",
    [GROUP_SUMMARIES] = "summaries", [GROUP_ASBR_SUMMARIES] = "asbr_summaries",
    [GROUP_NSSA] = "nssa",           [GROUP_EXTERNALS] = "externals"};

/* Bit 1 << enum proof, for each that some group of the area rests on. */
static unsigned proofs_of(const struct model *model, uint32_t area)
{
    unsigned found = 0;
    for (enum lsa_group group = 0; group < GROUP_EXTERNALS; group++)
        found |= 1U << area_proof(model, area, group);
    return found;
}

static void out_proofs(struct out *out, unsigned found)
{
    const char *joint = "";
    for (size_t proof = PROOF_NONE + 1; proof < COUNT_OF(proofs); proof++) {
        if (!(found & 1U << proof))
            continue;
        out_printf(out, "%s%s", joint, proofs[proof].words);
        joint = " and ";
    }
}

void out_database_proofs(struct out *out, const struct model *model)
{
    unsigned found = 0;
    VEC_EACH (const struct area, area, model->areas)
        found |= proofs_of(model, area->id);
    out_proofs(out, found);
}

void cell_area_evidence(struct table *table, const struct model *model, uint32_t area)
{
    struct doubt doubt = whole_area_doubt(model, area);
    cell_style(table, doubt.reason ? STYLE_WARNING : STYLE_PLAIN);
    struct out *cell = cell_open(table);
    if (!doubt.reason) {
        out_text(cell, "yes: ");
        out_proofs(cell, proofs_of(model, area));
    } else if (doubt.reason == DOUBT_LSAS_MISSING) {
        out_printf(cell, "no: lacks %s", lsa_group_name(doubt.group));
    } else if (doubt.reason == DOUBT_NO_PROOF) {
        out_printf(cell, "may lack %s", doubt.group ? lsa_group_name(doubt.group) : "any LSA");
    } else {
        out_text(cell, "may be out of date");
    }
    cell_close(table);
}

void put_area_evidence(json_t *object, const struct model *model, uint32_t area)
{
    json_t *evidence = json_object();
    for (enum lsa_group group = 0; group < LSA_GROUPS; group++) {
        const char *key = proofs[area_proof(model, area, group)].key;
        json_put(evidence, group_keys[group], key ? json_text(key) : json_null());
    }
    json_put(object, "complete", json_boolean(!whole_area_doubt(model, area).reason));
    json_put(object, "evidence", evidence);
}
