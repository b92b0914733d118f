/* The MT-IDs of each link and destination, as they stand on the wire. */
#include "libspf/analysis/checks/mt.h"

enum slip_kind { SLIP_DUPLICATE, SLIP_INVALID, SLIP_ORDER, SLIP_ZERO };

enum { V2_TOPOLOGIES = 128 /* RFC 4915 3.7 */ };

/* One kind of mistake by one router. */
struct slip {
    struct {
        uint32_t router, kind;
    } key;
    size_t count;
    bool matters, in_one_area;
    struct frames frames;
    /* The first, or the first that matters. */
    const struct lsdb_entry *lsa;
    struct item item;
    uint32_t rival; /* the metric that counts instead, or the MT-ID before it */
};

struct proofreader {
    struct item_sink sink;
    struct checker *checker;
    struct map slips;
    const struct lsdb_entry *lsa;
    enum lsa_role role;
    /* Of the current link or destination. */
    uint32_t serial, untagged;
    unsigned previous, noted;
    struct {
        uint32_t serial, value;
    } first[TOPOLOGIES];
};

static void note_slip(struct proofreader *in, enum slip_kind kind, const struct item *item,
                      uint32_t rival)
{
    struct slip wanted = {.key = {in->lsa->key.adv_router, kind}};
    struct slip *slip = map_intern(&in->slips, &wanted.key, NULL);
    bool matters = kind == SLIP_INVALID || (kind != SLIP_ORDER && rival != item->metric.value);
    slip->in_one_area =
        in->role != ROLE_EXTERNAL &&
        (!slip->lsa || (slip->in_one_area && slip->lsa->key.area == in->lsa->key.area));
    if (!slip->lsa || (matters && !slip->matters)) {
        slip->lsa = in->lsa;
        slip->item = *item;
        slip->rival = rival;
        slip->matters = matters;
    }
    slip->count += !(in->noted & 1U << kind);
    in->noted |= 1U << kind;
    frames_add(&slip->frames, lsdb_live(in->checker->instance, in->lsa)->frame);
}

static void proofread(struct item_sink *sink, const struct item *item)
{
    struct proofreader *in = (struct proofreader *)sink;
    bool v2 = in->checker->model->version == 2;
    unsigned id = item->metric.topology;
    if (item->kind != ITEM_LINK && item->kind != ITEM_PREFIX && item->kind != ITEM_BORDER_ROUTER)
        return;
    if (item->metric.first) {
        in->serial++;
        in->previous = in->noted = 0;
        in->untagged = item->metric.value;
    }
    if (!item->metric.tagged)
        return;
    if (v2 && id >= V2_TOPOLOGIES) {
        note_slip(in, SLIP_INVALID, item, 0);
    } else if (v2 && id == 0 && in->role != ROLE_ROUTER) {
        note_slip(in, SLIP_ZERO, item, in->untagged);
    } else if (in->first[id].serial == in->serial) {
        note_slip(in, SLIP_DUPLICATE, item, in->first[id].value);
    } else {
        if (v2 && id < in->previous)
            note_slip(in, SLIP_ORDER, item, in->previous);
        in->first[id].serial = in->serial;
        in->first[id].value = item->metric.value;
        in->previous = id;
    }
}

static void tell_slip(struct finding *finding, const struct slip *slip, const char *where)
{
    unsigned id = slip->item.metric.topology, value = slip->item.metric.value;
    if (slip->key.kind == SLIP_DUPLICATE) {
        finding_evidence(finding, "%s has MT-ID %u twice, with metrics %u and %u.", where, id,
                         slip->rival, value);
        finding_consequence(finding, "The first counts; a router that took another would disagree "
                                     "with the rest about paths.");
    } else if (slip->key.kind == SLIP_INVALID) {
        finding_evidence(finding, "%s has MT-ID %u, and the last valid one is 127.", where, id);
        finding_consequence(finding, "Routers ignore that metric, so there is no such topology.");
    } else if (slip->key.kind == SLIP_ORDER) {
        finding_evidence(finding, "%s has MT-ID %u after %u.", where, id, slip->rival);
        finding_consequence(finding, "A router that expects ascending order may miss a metric.");
    } else {
        finding_evidence(finding, "%s has an MT-ID 0 metric of %u beside its TOS 0 metric of %u.",
                         where, value, slip->rival);
        finding_consequence(finding, "Outside router-LSAs only TOS 0 counts, in either mode.");
    }
}

static void report_slip(struct checker *checker, const struct slip *slip)
{
    static const char *const codes[] = {"mt-duplicate-id", "mt-invalid-id", "mt-id-order",
                                        "exclusion-misplaced-id"};
    struct finding *finding = finding_new(checker, codes[slip->key.kind]);
    finding->has_area = slip->in_one_area;
    finding->area = slip->in_one_area ? slip->lsa->key.area : 0;
    finding->frames = slip->frames;
    if (!slip->matters)
        finding->severity = SEVERITY_NOTE;
    finding_headline(finding, "%s", involve(finding, slip->key.router));
    tell_slip(finding, slip,
              pool_printf(checker->scratch, "In %s, %s", lsa_words(checker, &slip->lsa->key),
                          item_words(checker, &slip->item)));
    if (slip->count > 1)
        finding_evidence(finding, "The same goes for %s.",
                         count_words(checker, slip->count - 1, "other entry"));
}

static void find_slips(struct checker *checker)
{
    struct proofreader *in = POOL_NEW(checker->scratch, struct proofreader);
    in->sink.item = proofread;
    in->checker = checker;
    in->slips = MAP_OF(checker->scratch, struct slip, key);
    MAP_EACH (const struct lsdb_entry, entry, &checker->instance->entries) {
        const struct lsa_kind *kind = live_kind(checker, entry);
        if (!kind || kind->role == ROLE_UNKNOWN || kind->role == ROLE_INFORMATION ||
            (checker->model->version == 3 && kind->encoding != ENCODING_MT))
            continue;
        in->lsa = entry;
        in->role = kind->role;
        read_items(checker, entry, &in->sink);
    }
    MAP_EACH (const struct slip, slip, &in->slips)
        report_slip(checker, slip);
}

static const struct check checks[] = {
    {"mt-duplicate-id", SEVERITY_WARNING, "RFC 4915 3.4", find_slips,
     "A link or destination has two metrics for one MT-ID. A note if they are equal.",
     "Give each topology one metric; if the configuration has only one, report it to the vendor."},
    {"mt-invalid-id", SEVERITY_WARNING, "RFC 4915 3.7", NULL,
     "An OSPFv2 LSA has an MT-ID above 127.", "Renumber the topology within 32 to 127."},
    {"mt-id-order", SEVERITY_NOTE, "RFC 4915 3.4", NULL,
     "An OSPFv2 LSA's MT-IDs are not in ascending order.",
     "Nothing, unless some router's routes differ; then report it to the vendor."},
    {0},
};

const struct check_family mt_ids_checks = {"Multi-topology", checks, false};
