/* The MT-IDs of each link and destination, as they stand on the wire. */
#include "libspf/analysis/checks/mt.h"

enum mt_id_error_kind { ERROR_DUPLICATE, ERROR_INVALID, ERROR_ORDER, ERROR_ZERO };

/* One kind of mistake by one router. */
struct mt_id_error {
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

struct mt_id_reader {
    struct item_sink sink;
    struct checker *checker;
    struct map errors;
    const struct lsdb_entry *lsa;
    enum lsa_role role;
    /* Of the current link or destination. */
    uint32_t serial, untagged;
    unsigned previous, noted;
    struct {
        uint32_t serial, value;
    } first[TOPOLOGIES];
};

static void note_error(struct mt_id_reader *in, enum mt_id_error_kind kind, const struct item *item,
                       uint32_t rival)
{
    struct mt_id_error wanted = {.key = {in->lsa->key.adv_router, kind}};
    struct mt_id_error *error = map_intern(&in->errors, &wanted.key, NULL);
    bool matters = kind == ERROR_INVALID || (kind != ERROR_ORDER && rival != item->metric.value);
    error->in_one_area =
        in->role != ROLE_EXTERNAL &&
        (!error->lsa || (error->in_one_area && error->lsa->key.area == in->lsa->key.area));
    if (!error->lsa || (matters && !error->matters)) {
        error->lsa = in->lsa;
        error->item = *item;
        error->rival = rival;
        error->matters = matters;
    }
    error->count += !(in->noted & 1U << kind);
    in->noted |= 1U << kind;
    frames_add(&error->frames, lsdb_live(in->checker->instance, in->lsa)->frame);
}

static void read_mt_ids(struct item_sink *sink, const struct item *item)
{
    struct mt_id_reader *in = (struct mt_id_reader *)sink;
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
        note_error(in, ERROR_INVALID, item, 0);
    } else if (v2 && id == 0 && in->role != ROLE_ROUTER) {
        note_error(in, ERROR_ZERO, item, in->untagged);
    } else if (in->first[id].serial == in->serial) {
        note_error(in, ERROR_DUPLICATE, item, in->first[id].value);
    } else {
        if (v2 && id < in->previous)
            note_error(in, ERROR_ORDER, item, in->previous);
        in->first[id].serial = in->serial;
        in->first[id].value = item->metric.value;
        in->previous = id;
    }
}

static void tell_error(struct finding *finding, const struct mt_id_error *error, const char *where)
{
    unsigned id = error->item.metric.topology, value = error->item.metric.value;
    if (error->key.kind == ERROR_DUPLICATE) {
        finding_evidence(finding, "%s has MT-ID %u twice, with metrics %u and %u.", where, id,
                         error->rival, value);
        finding_consequence(finding, "The first metric is used. A router that uses the other one "
                                     "would compute different paths.");
    } else if (error->key.kind == ERROR_INVALID) {
        finding_evidence(finding, "%s has MT-ID %u, and the last valid one is 127.", where, id);
        finding_consequence(finding, "Routers ignore that metric, so there is no such topology.");
    } else if (error->key.kind == ERROR_ORDER) {
        finding_evidence(finding, "%s has MT-ID %u after %u.", where, id, error->rival);
        finding_consequence(finding, "A router that expects ascending order may miss a metric.");
    } else {
        finding_evidence(finding, "%s has an MT-ID 0 metric of %u beside its TOS 0 metric of %u.",
                         where, value, error->rival);
        finding_consequence(
            finding,
            "In LSAs other than router-LSAs, only the TOS 0 metric is used, in either mode.");
    }
}

static void report_error(struct checker *checker, const struct mt_id_error *error)
{
    static const char *const codes[] = {"mt-duplicate-id", "mt-invalid-id", "mt-id-order",
                                        "exclusion-misplaced-id"};
    struct finding *finding = finding_new(checker, codes[error->key.kind]);
    finding->has_area = error->in_one_area;
    finding->area = error->in_one_area ? error->lsa->key.area : 0;
    finding->frames = error->frames;
    if (!error->matters)
        finding->severity = SEVERITY_NOTE;
    finding_headline(finding, "%s", involve(finding, error->key.router));
    tell_error(finding, error,
               pool_printf(checker->scratch, "In %s, %s", lsa_words(checker, &error->lsa->key),
                           item_words(checker, &error->item)));
    if (error->count > 1)
        finding_evidence(finding, "The same applies to %s.",
                         count_words(checker, error->count - 1, "other entry"));
}

static void find_errors(struct checker *checker)
{
    struct mt_id_reader *in = POOL_NEW(checker->scratch, struct mt_id_reader);
    in->sink.item = read_mt_ids;
    in->checker = checker;
    in->errors = MAP_OF(checker->scratch, struct mt_id_error, key);
    MAP_EACH (const struct lsdb_entry, entry, &checker->instance->entries) {
        const struct lsa_kind *kind = live_kind(checker, entry);
        if (!kind || kind->role == ROLE_UNKNOWN || kind->role == ROLE_INFORMATION ||
            (checker->model->version == 3 && kind->encoding != ENCODING_MT))
            continue;
        in->lsa = entry;
        in->role = kind->role;
        read_items(checker, entry, &in->sink);
    }
    MAP_EACH (const struct mt_id_error, error, &in->errors)
        report_error(checker, error);
}

static const struct check checks[] = {
    {"mt-duplicate-id", SEVERITY_WARNING, "RFC 4915 3.4", find_errors,
     "A link or destination has two metrics for one MT-ID. It is a note if they are equal.",
     "Give each topology one metric; if the configuration has only one, report it to the vendor."},
    {"mt-invalid-id", SEVERITY_WARNING, "RFC 4915 3.7", NULL,
     "An OSPFv2 LSA has an MT-ID above 127.", "Renumber the topology within 32 to 127."},
    {"mt-id-order", SEVERITY_NOTE, "RFC 4915 3.4", NULL,
     "An OSPFv2 LSA's MT-IDs are not in ascending order.",
     "No action is needed. If a router's routes differ, report it to the vendor."},
    {0},
};

const struct check_family mt_ids_checks = {"Multi-topology", checks, false};
