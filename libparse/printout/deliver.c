#include "libparse/printout/deliver.h"

#include "libparse/ospf/lsa_types.h"
#include "libparse/printout/vendor.h"

/* When so many more checksums fail than hold, the text is taken to be anonymised. */
enum { FAILURE_MARGIN = 8 };

struct kept_text {
    char key[WORD_SIZE];
};

/* Kept texts are equal only if their addresses are. With no process, it is for all processes. */
struct host {
    struct host_key {
        const char *name, *process, *vrf;
    } key;
    uint32_t router;
    bool ambiguous;
};

/* Arista prints an LSA's area in the listing, and not always above its body. */
struct listed_area {
    struct listed_key {
        uint32_t type, id, adv_router, sequence, checksum;
    } key;
    uint32_t area;
    bool ambiguous;
};

struct delivery *delivery_new(struct pool *pool, const struct printout_sink *sink)
{
    struct delivery *delivery = POOL_NEW(pool, struct delivery);
    delivery->pool = pool;
    delivery->sink = *sink;
    delivery->texts = MAP_OF(pool, struct kept_text, key);
    delivery->hosts = MAP_OF(pool, struct host, key);
    delivery->listed = MAP_OF(pool, struct listed_area, key);
    return delivery;
}

const char *parser_keep(struct parser *parser, const char *text)
{
    struct kept_text kept = {{0}};
    if (text)
        memcpy(kept.key, text, strnlen(text, sizeof kept.key - 1));
    return map_intern(&parser->delivery->texts, kept.key, NULL);
}

static void learn_host(struct delivery *delivery, struct host_key key, uint32_t router)
{
    bool added;
    struct host *host = map_intern(&delivery->hosts, &key, &added);
    host->ambiguous |= !added && host->router != router;
    host->router = router;
}

void deliver_name(struct delivery *delivery, const struct printout_place *place, uint32_t router,
                  const char *name)
{
    learn_host(delivery, (struct host_key){name, place->process, place->vrf}, router);
    learn_host(delivery, (struct host_key){.name = name}, router);
    if (delivery->sink.name)
        delivery->sink.name(delivery->sink.context, router, name);
}

/* False if a name has no id, or several. */
static bool resolve_names(const struct delivery *delivery, struct lsa_draft *draft)
{
    VEC_EACH (const struct draft_name, use, draft->names) {
        struct host_key key = {use->name, draft->place.process, draft->place.vrf};
        const struct host *host = map_find(&delivery->hosts, &key);
        if (!host)
            host = map_find(&delivery->hosts, &(struct host_key){.name = use->name});
        if (!host || host->ambiguous)
            return false;
        if (use->field < DRAFT_FIRST_ENTRY_FIELD)
            draft->values[use->field] = host->router;
        else
            draft->entries.at[use->entry].values[use->field - DRAFT_FIRST_ENTRY_FIELD] =
                host->router;
    }
    return true;
}

/* An OSPFv2 router-LSA gives its router twice, so a name in one place has its id in the other. */
static void name_own_router(struct delivery *delivery, struct lsa_draft *draft)
{
    if (draft->values[DRAFT_TYPE] != V2_LSA_ROUTER)
        return;
    VEC_EACH (struct draft_name, use, draft->names) {
        if (use->field != DRAFT_ID && use->field != DRAFT_ADV_ROUTER)
            continue;
        uint32_t router = draft->values[use->field == DRAFT_ID ? DRAFT_ADV_ROUTER : DRAFT_ID];
        if (!router)
            return;
        draft->values[use->field] = router;
        deliver_name(delivery, &draft->place, router, use->name);
        *use = *VEC_LAST(draft->names);
        draft->names.count--;
        return;
    }
}

static void report_damage(const struct delivery *delivery, const struct lsa_draft *draft,
                          const char *cause)
{
    struct lsa_header header = {.type = (uint16_t)draft->values[DRAFT_TYPE],
                                .id = draft->values[DRAFT_ID],
                                .adv_router = draft->values[DRAFT_ADV_ROUTER],
                                .sequence = draft->values[DRAFT_SEQUENCE]};
    struct frame_ref line = draft->line;
    if (draft->fault)
        line.number = draft->fault_line;
    if (delivery->sink.damaged)
        delivery->sink.damaged(delivery->sink.context, &draft->place, &header, line, cause);
}

void parser_damaged(struct parser *parser, const char *cause)
{
    report_damage(parser->delivery,
                  &(struct lsa_draft){.place = parser->place, .line = parser->line}, cause);
}

void parser_listed(struct parser *parser, const struct lsa_header *header)
{
    struct delivery *delivery = parser->delivery;
    if (parser->place.has_area) {
        bool added;
        struct listed_key key = {header->type, header->id, header->adv_router, header->sequence,
                                 header->checksum};
        struct listed_area *listed = map_intern(&delivery->listed, &key, &added);
        listed->ambiguous |= !added && listed->area != parser->place.area;
        listed->area = parser->place.area;
    }
    if (delivery->sink.listed)
        delivery->sink.listed(delivery->sink.context, &parser->place, header, parser->line);
}

static void take_listed_area(const struct delivery *delivery, struct lsa_draft *draft)
{
    const uint32_t *values = draft->values;
    struct listed_key key = {values[DRAFT_TYPE], values[DRAFT_ID], values[DRAFT_ADV_ROUTER],
                             values[DRAFT_SEQUENCE], values[DRAFT_CHECKSUM]};
    const struct listed_area *listed = map_find(&delivery->listed, &key);
    if (listed && !listed->ambiguous) {
        draft->place.area = listed->area;
        draft->place.has_area = true;
    }
}

static void report_unread(const struct delivery *delivery, const struct lsa_draft *draft,
                          const char *name)
{
    if (delivery->sink.unread)
        delivery->sink.unread(delivery->sink.context, &draft->place, name, draft->line);
}

static void deliver(struct delivery *delivery, struct lsa_draft *draft, bool may_be_cut)
{
    if (!draft->place.has_area && map_count(&delivery->listed))
        take_listed_area(delivery, draft);
    struct printed_lsa lsa = {.place = draft->place,
                              .line = draft->line,
                              .last_line = draft->last_line,
                              .inferred = draft->inferred};
    draft->text_is_altered = delivery->checksums_failed > delivery->checksums_held + FAILURE_MARGIN;
    const char *cause = draft_encode(draft, &delivery->buffer, &lsa);
    bool fails = !cause && lsa.checksum == PRINTED_CHECKSUM_FAILS;
    if (fails && may_be_cut && delivery->checksums_held && !delivery->checksums_failed)
        cause = "it is truncated: the text ends in it, and its checksum does not match";
    if (cause) {
        report_damage(delivery, draft, cause);
        return;
    }
    if (lsa.checksum == PRINTED_CHECKSUM_UNPROVABLE && may_be_cut) {
        report_unread(delivery, draft, "opaque");
        return;
    }
    if (draft->tlvs.lsa_type && lsa.size < draft->values[DRAFT_LENGTH])
        report_unread(delivery, draft, "opaque (some TLVs only)");
    delivery->checksums_held += lsa.checksum == PRINTED_CHECKSUM_HOLDS;
    delivery->checksums_failed += fails && !lsa.metric_assumed;
    if (delivery->sink.keeper)
        delivery->sink.keeper->lsa(delivery->sink.keeper, lsa.line, lsa.last_line);
    if (delivery->sink.lsa)
        delivery->sink.lsa(delivery->sink.context, &lsa);
}

static void hold_back(struct delivery *delivery, struct lsa_draft copy)
{
    struct pool *pool = delivery->pool;
    if (copy.entries.count)
        copy.entries.at =
            pool_copy(pool, copy.entries.at, copy.entries.count * sizeof *copy.entries.at);
    if (copy.tlvs.bytes.count)
        copy.tlvs.bytes.at = pool_copy(pool, copy.tlvs.bytes.at, copy.tlvs.bytes.count);
    copy.names.at = pool_copy(pool, copy.names.at, copy.names.count * sizeof *copy.names.at);
    VEC_PUSH(pool, delivery->waiting, copy);
}

void deliver_waiting(struct delivery *delivery)
{
    VEC_EACH (struct lsa_draft, draft, delivery->waiting) {
        if (resolve_names(delivery, draft))
            deliver(delivery, draft, false);
        else
            report_damage(delivery, draft,
                          "it has a host name in place of a router id, and the text does not "
                          "show which router that is");
    }
    delivery->waiting.count = 0;
}

/* Some forms have one name for types 3 and 4, or for 5 and 7: only the title tells them apart. */
static uint32_t wire_type(const struct parser *parser)
{
    uint8_t version = parser->place.version;
    uint32_t type = parser->draft.values[DRAFT_TYPE];
    uint16_t section = lsa_type_in_version(version, parser->section_type);
    if (type > UINT16_MAX)
        return type;
    type = lsa_type_in_version(version, (uint16_t)type);
    if (!parser->draft.type_named)
        return type;
    if (type == lsa_type_in_version(version, V2_LSA_EXTERNAL) &&
        section == lsa_type_in_version(version, V2_LSA_NSSA))
        return section;
    return type == V2_LSA_SUMMARY && section == V2_LSA_ASBR_SUMMARY ? section : type;
}

/* Other commands print lines with the same labels, but not these. */
static bool is_lsa(const struct lsa_draft *draft)
{
    return draft->inferred || draft_has(draft, DRAFT_AGE) || draft_has(draft, DRAFT_SEQUENCE) ||
           (draft_has(draft, DRAFT_TYPE) && draft_has(draft, DRAFT_ID)) ||
           (draft->entries.count && draft_has(draft, DRAFT_LENGTH));
}

/* A printed length shows a lost line, but not a last number that has lost digits. */
static bool may_be_cut_unseen(const struct parser *parser)
{
    return parser->at_end && (!draft_has(&parser->draft, DRAFT_LENGTH) ||
                              (parser->unended && parser->draft.last_line == parser->line.number));
}

static void end_lsa(struct parser *parser)
{
    struct lsa_draft *draft = &parser->draft;
    struct delivery *delivery = parser->delivery;
    parser->command_gave_lsa = true;
    draft->place = parser->place;
    draft->values[DRAFT_TYPE] = wire_type(parser);
    if (!draft->unread && draft_has(draft, DRAFT_TYPE) && !draft->fault &&
        !draft_type_is_read(draft->place.version, draft->values[DRAFT_TYPE]))
        draft->unread =
            lsa_kind_of_type(draft->place.version, (uint16_t)draft->values[DRAFT_TYPE])->name;
    if (tlvs_end(parser)) {
        draft->unread = NULL;
        if (parser->at_end && !draft->tlvs.skipped &&
            LSA_HEADER_SIZE + draft->tlvs.bytes.count < draft->values[DRAFT_LENGTH])
            draft_fail(parser, "it is truncated: it is shorter than its printed length");
    }
    if (draft->unread) {
        report_unread(delivery, draft, draft->unread);
    } else if (draft->fault) {
        report_damage(delivery, draft, draft->fault);
    } else {
        name_own_router(delivery, draft);
        if (draft->names.count)
            hold_back(delivery, *draft);
        else
            deliver(delivery, draft, may_be_cut_unseen(parser));
    }
}

void draft_end(struct parser *parser)
{
    struct lsa_draft *draft = &parser->draft;
    if (!draft->seen)
        return;
    if (is_lsa(draft))
        end_lsa(parser);
    *draft = (struct lsa_draft){
        .entries = draft->entries, .names = draft->names, .tlvs.bytes = draft->tlvs.bytes};
    draft->entries.count = draft->names.count = draft->tlvs.bytes.count = 0;
}
