/* Puts the chosen processes into the database, with what they show to be whole or missing. */
#include "libspf/lsdb/drift.h"
#include "libspf/printed/printouts.h"

/* The kinds of LSA of one area that one process printed, as bits 1 << enum lsa_role. */
struct area_roles {
    uint32_t area;
    unsigned shown, lacking;
    bool has_bodies;
};

static struct unproven_lsa unproven_like(const struct lsa_header *header, struct frame_ref line)
{
    return (struct unproven_lsa){
        .key = {line.file, line.number, header->id, header->adv_router, header->type}};
}

const struct unproven_lsa *printouts_unproven(const struct printouts *printouts,
                                              const struct lsa_copy *copy)
{
    struct unproven_lsa like = unproven_like(&copy->header, copy->frame);
    return map_find(&printouts->unproven, &like.key);
}

static void note_checksum(struct printouts *printouts, const struct printed_item *item)
{
    printouts->checksums[item->checksum]++;
    if (item->checksum == PRINTED_CHECKSUM_HOLDS)
        return;
    struct unproven_lsa like = unproven_like(&item->header, item->line);
    struct unproven_lsa *unproven = map_intern(&printouts->unproven, &like.key, NULL);
    unproven->printed = item->header.checksum;
    unproven->checksum = item->checksum;
    unproven->inferred = lsa_is_inferred(&item->header);
}

static bool has_as_scope(const struct printed_process *process, const struct printed_item *item)
{
    return item->header.type && lsa_scope(process->place.version, item->header.type) == SCOPE_AS;
}

/* An LSA of AS scope is printed under no area, and must not add an area 0 that is not there. */
static uint32_t area_for_externals(const struct printouts *printouts,
                                   const struct printed_process *process)
{
    for (size_t i = 0; i <= printouts->processes.count; i++) {
        const struct printed_process *source = i ? printouts->processes.at[i - 1] : process;
        if (source->used && source->place.version == process->place.version &&
            source->place.instance == process->place.instance)
            VEC_EACH (const struct printed_item, item, source->items)
                if (item->form == PRINTED_BODY && !has_as_scope(source, item))
                    return item->area;
    }
    return 0;
}

static void add_bodies(struct printouts *printouts, struct printed_process *process,
                       struct lsdb *db)
{
    uint32_t external_area = area_for_externals(printouts, process);
    VEC_EACH (struct printed_item, item, process->items) {
        if (item->form != PRINTED_BODY)
            continue;
        struct lsa_input input = {.version = process->place.version,
                                  .instance = process->place.instance,
                                  .area = has_as_scope(process, item) ? external_area : item->area,
                                  .source = item->line,
                                  .bytes = item->bytes,
                                  .size = item->header.length};
        const char *refusal = lsdb_add_lsa(db, &input);
        if (!refusal) {
            note_checksum(printouts, item);
            continue;
        }
        item->form = PRINTED_CUT;
        report_problem(&printouts->reporter, PROBLEM_UNREADABLE_TEXT, item->line,
                       "an LSA is left out: %s", refusal);
    }
}

/* The keys of the LSAs that have bodies. OSPFv3's listings omit some ids, so there 0 fits any. */
static struct map keys_with_bodies(struct pool *pool, const struct lsdb_instance *instance)
{
    struct map keys = map_make(pool, sizeof(struct lsa_key), sizeof(struct lsa_key));
    if (instance->context.version == 3)
        MAP_EACH (const struct lsdb_entry, entry, &instance->entries)
            map_intern(
                &keys,
                &(struct lsa_key){entry->key.area, entry->key.type, 0, entry->key.adv_router},
                NULL);
    return keys;
}

struct evidence_search {
    struct pool *pool;
    struct lsdb_instance *instance;
    struct map without_ids, noted; /* struct lsa_key */
};

/* Notes the LSA if routes may depend on it, and no printout has its body. */
static bool lacks_body(struct evidence_search *search, const struct printed_item *item,
                       enum lsa_role role)
{
    struct lsa_key key = lsa_key_of(search->instance->context.version, item->area, &item->header);
    bool routes = role != ROLE_UNKNOWN && role != ROLE_INFORMATION && role != ROLE_LINK;
    bool is_cut = item->form == PRINTED_CUT, added = true;
    if (!(routes || (is_cut && !key.type)) || item->header.age >= MAX_AGE ||
        map_find(&search->instance->entries, &key) ||
        (!is_cut && map_find(&search->without_ids, &key)))
        return false;
    if (key.adv_router)
        map_intern(&search->noted, &key, &added);
    if (added)
        VEC_PUSH(search->pool, search->instance->printed->unprinted,
                 (struct unprinted_lsa){key, item->line, is_cut});
    return true;
}

static void add_evidence(struct evidence_search *search, const struct printed_process *process)
{
    struct pool *scratch = pool_new(search->pool);
    struct map areas = MAP_OF(scratch, struct area_roles, area);
    struct area_roles everywhere = {0};
    VEC_EACH (const struct printed_item, item, process->items) {
        enum lsa_role role = printed_role(process, item);
        struct area_roles *roles =
            has_as_scope(process, item) ? &everywhere : map_intern(&areas, &item->area, NULL);
        roles->has_bodies |= item->form == PRINTED_BODY;
        if (item->form == PRINTED_BODY || item->form == PRINTED_TITLE)
            roles->shown |= 1U << role;
        else if (lacks_body(search, item, role))
            roles->lacking |= item->header.type ? 1U << role : ~0U;
    }
    MAP_EACH (const struct area_roles, roles, &areas) {
        if (!roles->has_bodies)
            continue;
        struct printed_area *area =
            map_intern(&search->instance->printed->areas, &roles->area, NULL);
        area->whole |= (roles->shown | everywhere.shown) &
                       ~(roles->lacking | everywhere.lacking | 1U << ROLE_UNKNOWN);
    }
    pool_free(scratch);
}

static void gather_evidence(const struct printouts *printouts, struct pool *pool,
                            struct lsdb_instance *instance)
{
    struct pool *scratch = pool_new(pool);
    struct evidence_search search = {
        pool, instance, keys_with_bodies(scratch, instance),
        map_make(scratch, sizeof(struct lsa_key), sizeof(struct lsa_key))};
    for (size_t i = 0; i < printouts->processes.count; i++) {
        const struct printed_process *process = printouts->processes.at[i];
        if (!process->used || process->place.version != instance->context.version ||
            process->place.instance != instance->context.instance)
            continue;
        if (!instance->printed) {
            instance->printed = POOL_NEW(pool, struct printed_evidence);
            instance->printed->areas = MAP_OF(pool, struct printed_area, id);
        }
        add_evidence(&search, process);
        if (process->place.has_router)
            VEC_PUSH(pool, instance->printed->printers, process->place.router);
    }
    if (instance->printed)
        drift_note_printouts(instance);
    pool_free(scratch);
}

static void report_unproven(struct printouts *printouts, enum printed_checksum checksum,
                            const char *fault, const char *meaning)
{
    const struct unproven_lsa *first = NULL;
    size_t count = 0, all = 0;
    MAP_EACH (const struct unproven_lsa, lsa, &printouts->unproven)
        if (lsa->checksum == checksum && !lsa->inferred && !count++)
            first = lsa;
    for (size_t i = 0; i < COUNT_OF(printouts->checksums); i++)
        all += printouts->checksums[i];
    if (first)
        report_problem(&printouts->reporter, PROBLEM_ASSUMPTION,
                       (struct frame_ref){first->key.file, first->key.line, SOURCE_LINE},
                       "%s for %zu of %zu LSAs, first here, %s; they are used as printed", fault,
                       count, all, meaning);
}

void printouts_install(struct printouts *printouts, struct lsdb *db)
{
    MAP_EACH (const struct printed_name, known, &printouts->names)
        names_from_printout(db->names, known->router, known->name);
    for (size_t i = 0; i < printouts->processes.count; i++)
        if (printouts->processes.at[i]->used)
            add_bodies(printouts, printouts->processes.at[i], db);
    for (size_t i = 0; i < db->instances.count; i++)
        gather_evidence(printouts, db->pool, db->instances.at[i]);
    report_unproven(printouts, PRINTED_CHECKSUM_FAILS, "the printed checksum does not match",
                    "as in an edited or anonymized paste");
    report_unproven(printouts, PRINTED_CHECKSUM_ABSENT, "no checksum is printed",
                    "so lines may be missing");
    report_unproven(printouts, PRINTED_CHECKSUM_UNPROVABLE, "the checksum cannot be confirmed",
                    "because routers do not print every byte of an opaque LSA");
}
