/* How a check writes a finding. */
#include "libspf/analysis/checks/checker.h"
#include "libspf/analysis/listing.h"
#include "libspf/words.h"

enum { ROUTERS_NAMED = 4, MINUTE = 60 };

/* RFC 4915 is of OSPFv2 alone. These of its rules have their like in MT-OSPFv3. */
static const char *reference_in(uint8_t version, const struct check *check)
{
    static const char *const pairs[][2] = {
        {"RFC 4915 3.6", "draft-ietf-ospf-mt-ospfv3-03 15"},
        {"RFC 4915 5", "draft-ietf-ospf-mt-ospfv3-03 15"},
        {"RFC 4915 6", "draft-ietf-ospf-mt-ospfv3-03 14"},
    };
    for (size_t i = 0; version == 3 && i < COUNT_OF(pairs); i++)
        if (strcmp(check->reference, pairs[i][0]) == 0)
            return pairs[i][1];
    return check->reference;
}

struct finding *finding_new(struct checker *checker, const char *code)
{
    const struct check *check = check_named(code);
    if (!check)
        pool_refuse(checker->pool, "the table of checks lacks '%s'", code);
    struct finding *finding = POOL_NEW(checker->pool, struct finding);
    *finding = (struct finding){.check = check,
                                .severity = check->severity,
                                .version = checker->model->version,
                                .instance = checker->model->instance_id,
                                .headline = "",
                                .evidence = "",
                                .consequence = "",
                                .remedy = check->remedy,
                                .reference = reference_in(checker->model->version, check),
                                .checker = checker};
    VEC_PUSH(checker->scratch, checker->found, finding);
    return finding;
}

struct finding *finding_in_area(struct checker *checker, const char *code, uint32_t area)
{
    struct finding *finding = finding_new(checker, code);
    finding->has_area = true;
    finding->area = area;
    return finding;
}

void finding_topology(struct finding *finding, unsigned topology)
{
    finding->has_topology = true;
    finding->topology = (uint8_t)topology;
}

/* The body of a variadic function: `field` becomes `before`, and then the formatted text. */
#define WRITE(field, before)                                                                       \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    const char *text = pool_vprintf(finding->checker->scratch, format, arguments);                 \
    va_end(arguments);                                                                             \
    finding->field =                                                                               \
        pool_printf(finding->checker->pool, "%s%s%s", before, *(before) ? " " : "", text)

void finding_headline(struct finding *finding, const char *format, ...)
{
    WRITE(headline, "");
}

void finding_evidence(struct finding *finding, const char *format, ...)
{
    WRITE(evidence, finding->evidence);
}

void finding_consequence(struct finding *finding, const char *format, ...)
{
    WRITE(consequence, finding->consequence);
}

void finding_remedy(struct finding *finding, const char *format, ...)
{
    WRITE(remedy, "");
}

void finding_doubt(struct finding *finding, const char *format, ...)
{
    WRITE(doubt, "");
    finding->lack = (struct doubt){0};
    finding->severity = SEVERITY_NOTE;
}

void finding_cite(struct finding *finding, const struct lsdb_entry *lsa)
{
    const struct lsa_copy *live = lsdb_live(finding->checker->instance, lsa);
    frames_add(&finding->frames, live          ? live->frame
                                 : lsa->copies ? lsa->copies->frame
                                               : lsa->mention.frame);
}

void finding_recurs(struct finding *finding, const struct recurrence *recurrence,
                    const struct lsdb_entry *lsa)
{
    finding->frames = recurrence->frames;
    if (recurrence_is_over(recurrence, lsdb_clock(finding->checker->instance, lsa))) {
        finding->standing = STANDING_OVER;
        finding->severity = SEVERITY_WARNING;
    }
}

void finding_needs_settled(struct finding *finding, const struct area *area,
                           const struct lsdb_entry *lsa)
{
    const struct checker *checker = finding->checker;
    const struct area_evidence *known = area_evidence(checker, area);
    const struct lsa_copy *live = lsdb_live(checker->instance, lsa);
    if (finding->doubt)
        return;
    if (router_has_gap(checker, area->id, lsa->key.adv_router))
        finding_doubt(finding, "the capture may lack the latest LSAs of %s",
                      router_words(checker, lsa->key.adv_router));
    else if (known->missed_flooding)
        finding_doubt(finding, "the capture missed some updates of %s", area_words(area->id).text);
    else if (live && !known->snapshot && known->clock - live->birth < known->settling)
        finding_doubt(finding, "the capture ends before %s could converge",
                      area_words(area->id).text);
}

void finding_rests_on(struct finding *finding, const struct area *area,
                      const struct lsdb_entry *lsa)
{
    finding_cite(finding, lsa);
    finding_needs_settled(finding, area, lsa);
}

void finding_takes_doubt(struct finding *finding, struct doubt doubt)
{
    const struct checker *checker = finding->checker;
    if (!doubt.reason)
        return;
    finding_doubt(finding, "%s", doubt_cause(checker->scratch, checker->model, doubt));
    finding->lack = doubt;
    finding->model = checker->model;
}

/* A graph that is at rest, and refers to nothing that it lacks, needs no other proof. */
void finding_needs_graph(struct finding *finding, const struct area *area)
{
    const struct area_evidence *known = area_evidence(finding->checker, area);
    struct doubt doubt = area_doubt(finding->checker->model, area->id, GROUP_GRAPH);
    if (doubt.reason != DOUBT_NO_PROOF || !known->snapshot ||
        (known->lacks_mt_lsas && finding->topology))
        finding_takes_doubt(finding, doubt);
}

void finding_needs_whole(struct finding *finding, const struct area *area)
{
    finding_takes_doubt(finding, whole_area_doubt(finding->checker->model, area->id));
}

void finding_needs_vertices(struct finding *finding, const struct area *area)
{
    finding_needs_graph(finding, area);
}

/* Of several causes, the one that can explain most. */
static int weight(const struct finding *finding)
{
    return 2 * (finding->severity > SEVERITY_NOTE) + (finding->standing != STANDING_OVER);
}

void finding_explains(struct finding *finding, struct finding_subject subject)
{
    struct subject_finding *claim = map_intern(&finding->checker->causes, &subject, NULL);
    if (!claim->finding || weight(finding) + claim->relayed > weight(claim->finding))
        *claim = (struct subject_finding){subject, finding, false};
}

void finding_relays(struct finding *finding, struct finding_subject subject)
{
    struct subject_finding *claim = map_intern(&finding->checker->causes, &subject, NULL);
    if (!claim->finding || weight(finding) > weight(claim->finding))
        *claim = (struct subject_finding){subject, finding, true};
    finding_follows(finding, subject);
}

void finding_follows(struct finding *finding, struct finding_subject subject)
{
    struct checker *checker = finding->checker;
    VEC_PUSH(checker->scratch, checker->effects, (struct subject_finding){subject, finding, false});
}

void finding_follows_cuts(struct finding *finding, const struct area *area)
{
    const uint32_t *island = area_evidence(finding->checker, area)->island;
    MAP_EACH (const struct subject_finding, claim, &finding->checker->causes) {
        if (claim->subject.kind != ABOUT_PAIR)
            continue;
        uint32_t a = router_vertex(area, claim->subject.first);
        uint32_t b = router_vertex(area, claim->subject.second);
        if (a == NO_VERTEX || b == NO_VERTEX ? a != b : island[a] != island[b])
            finding_follows(finding, claim->subject);
    }
}

struct finding_subject about_router(uint32_t router)
{
    return (struct finding_subject){.kind = ABOUT_ROUTER, .first = router};
}

struct finding_subject about_adverts(uint32_t router)
{
    return (struct finding_subject){.kind = ABOUT_ADVERTS, .first = router};
}

struct finding_subject about_pair(uint32_t a, uint32_t b)
{
    return (struct finding_subject){
        .kind = ABOUT_PAIR, .first = a < b ? a : b, .second = a < b ? b : a};
}

struct finding_subject about_prefix(const struct ip_prefix *prefix)
{
    return (struct finding_subject){.kind = ABOUT_PREFIX, .prefix = *prefix};
}

struct finding_subject about_reach(uint32_t area, unsigned topology)
{
    return (struct finding_subject){.kind = ABOUT_REACH, .first = area, .second = topology};
}

const char *router_words(const struct checker *checker, uint32_t router)
{
    return pool_printf(checker->scratch, "%s", router_text(checker->instance->names, router).text);
}

const char *involve(struct finding *finding, uint32_t router)
{
    return involve_all(finding, &router, 1);
}

const char *involve_all(struct finding *finding, const uint32_t *routers, size_t count)
{
    const struct checker *checker = finding->checker;
    size_t named = list_named(count, ROUTERS_NAMED);
    const char *text = "";
    for (size_t i = 0; i < count; i++)
        VEC_PUSH(checker->pool, finding->routers, routers[i]);
    for (size_t i = 0; i < named; i++) {
        text = pool_printf(checker->scratch, "%s%s%s", text, list_joint(i, count),
                           router_words(checker, routers[i]));
        if (count <= ROUTERS_NAMED)
            finding_follows(finding, about_router(routers[i]));
    }
    return named < count ? pool_printf(checker->scratch, "%s and %zu more", text, count - named)
                         : text;
}

const char *involve_prefix(struct finding *finding, const struct ip_prefix *prefix)
{
    finding->prefix = *prefix;
    return pool_printf(finding->checker->scratch, "%s", prefix_text(prefix).text);
}

const char *count_words(const struct checker *checker, uint64_t count, const char *noun)
{
    int length = (int)strlen(noun);
    const char *ending = strchr("sx", noun[length - 1]) ? "es" : "s";
    if (count != 1 && noun[length - 1] == 'y' && !strchr("aeo", noun[length - 2])) {
        ending = "ies";
        length--;
    }
    return pool_printf(checker->scratch, "%llu %.*s%s", (unsigned long long)count, length, noun,
                       count == 1 ? "" : ending);
}

const char *span_words(const struct checker *checker, int64_t nanoseconds)
{
    long long seconds = (nanoseconds + SECOND / 2) / SECOND;
    return seconds / MINUTE < 2 ? pool_printf(checker->scratch, "%lld s", seconds)
                                : pool_printf(checker->scratch, "%lld min", seconds / MINUTE);
}

const char *lsa_words(const struct checker *checker, const struct lsa_key *key)
{
    return pool_printf(checker->scratch, "%s-LSA %s",
                       lsa_kind_of_type(checker->model->version, (uint16_t)key->type)->name,
                       id_text(key->id).text);
}

const char *lsa_subject_words(const struct checker *checker, const struct lsdb_entry *lsa)
{
    struct lsa newest = copy_lsa(lsa->copies);
    enum lsa_role role = lsa_kind(checker->model->version, &newest)->role;
    struct lsa_digest digest = lsa_digest(&newest, &checker->instance->context, NULL);
    if (role == ROLE_ROUTER || role == ROLE_NETWORK || !digest.counts[ITEM_PREFIX])
        return lsa_words(checker, &lsa->key);
    return pool_printf(checker->scratch, "%s (%s)", lsa_words(checker, &lsa->key),
                       prefix_text(&digest.first[ITEM_PREFIX].prefix.prefix).text);
}
