#include "libspf/analysis/checks/adjacency.h"

const struct segments *checker_segments(struct checker *checker)
{
    if (!checker->segments) {
        struct segments segments =
            segments_of(checker->scratch, checker->watch->neighbors, checker->model);
        checker->segments = pool_copy(checker->scratch, &segments, sizeof segments);
    }
    return checker->segments;
}

void each_segment(struct checker *checker, segment_check *check)
{
    const struct segments *segments = checker_segments(checker);
    VEC_EACH (const struct segment, segment, *segments)
        check(&(struct segment_check){.checker = checker, .segment = segment});
}

void each_adjacency(struct checker *checker, pair_check *check)
{
    const struct segments *segments = checker_segments(checker);
    VEC_EACH (const struct segment, segment, *segments) {
        struct segment_check on_link = {.checker = checker, .segment = segment};
        VEC_EACH (const struct member, member, segment->members)
            VEC_EACH (const struct adjacency, adjacency, member->adjacencies)
                check(&on_link, member, adjacency);
        for (size_t i = 0; i < on_link.findings.count; i++)
            if (on_link.pairs.at[i] > 1)
                finding_evidence(on_link.findings.at[i], "The same applies to %s on this link.",
                                 count_words(checker, on_link.pairs.at[i] - 1, "more pair"));
    }
}

static const char *link_words(struct finding *finding, const struct segment *segment)
{
    if (segment->kind == SEGMENT_VIRTUAL || segment->kind == SEGMENT_SHAM)
        return segment->kind == SEGMENT_VIRTUAL ? "a virtual link" : "a sham link";
    if (segment->prefix.length)
        return involve_prefix(finding, &segment->prefix);
    return pool_printf(finding->checker->scratch, "the link of %s",
                       address_text(&segment->lead->interface->address).text);
}

struct finding *link_finding(const struct segment_check *on_link, const char *code,
                             const uint32_t *routers, size_t count)
{
    struct finding *finding = finding_in_area(on_link->checker, code, on_link->segment->area);
    finding_headline(finding, "%s on %s", involve_all(finding, routers, count),
                     link_words(finding, on_link->segment));
    return finding;
}

struct finding *pair_cause(struct segment_check *on_link, const char *code,
                           struct pair_verdict verdict, uint32_t a, uint32_t b)
{
    const uint32_t routers[] = {a, b};
    for (size_t i = 0; i < on_link->findings.count; i++) {
        struct finding *earlier = on_link->findings.at[i];
        if (earlier->severity == verdict.severity && earlier->standing == verdict.standing) {
            involve_all(earlier, routers, COUNT_OF(routers));
            breaks_pair(on_link, earlier, a, b);
            on_link->pairs.at[i]++;
            return NULL;
        }
    }
    struct finding *finding = link_finding(on_link, code, routers, COUNT_OF(routers));
    finding->severity = verdict.severity;
    finding->standing = verdict.standing;
    breaks_pair(on_link, finding, a, b);
    VEC_PUSH(on_link->checker->scratch, on_link->findings, finding);
    VEC_PUSH(on_link->checker->scratch, on_link->pairs, 1);
    return finding;
}

struct finding *pair_finding(struct segment_check *on_link, const char *code,
                             struct pair_verdict verdict, uint32_t a, uint32_t b)
{
    struct finding *finding = pair_cause(on_link, code, verdict, a, b);
    if (finding)
        finding_follows(finding, about_pair_on(on_link->segment, a, b));
    return finding;
}

const struct exchange *exchange_of(const struct ospf_neighbor *side)
{
    static const struct exchange none;
    return side && side->history->exchange ? side->history->exchange : &none;
}

struct finding_subject about_pair_on(const struct segment *segment, uint32_t a, uint32_t b)
{
    struct finding_subject subject = about_pair(a, b);
    subject.prefix = prefix_host(address_ipv4(segment->lead->interface->index));
    return subject;
}

void breaks_pair(const struct segment_check *on_link, struct finding *finding, uint32_t a,
                 uint32_t b)
{
    if (finding->severity == SEVERITY_NOTE)
        return;
    finding_explains(finding, about_pair(a, b));
    finding_explains(finding, about_pair_on(on_link->segment, a, b));
    if (on_link->segment->prefix.length)
        finding_explains(finding, about_prefix(&on_link->segment->prefix));
}

int64_t overlap(const struct sightings *a, const struct sightings *b)
{
    int64_t start = a->first.time > b->first.time ? a->first.time : b->first.time;
    int64_t end = a->last.time < b->last.time ? a->last.time : b->last.time;
    return a->count && b->count ? end - start : 0;
}

void cite_sightings(struct finding *finding, const struct sightings *seen)
{
    if (!seen->count)
        return;
    frames_add(&finding->frames, seen->first.frame);
    frames_add(&finding->frames, seen->last.frame);
    finding->frames.total += seen->count > 2 ? seen->count - 2 : 0;
}

const char *member_words(const struct segment_check *on_link, const struct member *member)
{
    return router_words(on_link->checker, member->interface->router);
}

static bool has_two_way_neighbor(const struct member *member)
{
    VEC_EACH (const struct adjacency, adjacency, member->adjacencies)
        if (adjacency->own && adjacency->theirs)
            return true;
    return false;
}

bool may_share_link(const struct segment *segment, const struct member *a, const struct member *b)
{
    return (interfaces_share_place(a->interface, b->interface) && !segment->addresses_reused) ||
           member_adjacency(a, b->interface->router) || !has_two_way_neighbor(a) ||
           !has_two_way_neighbor(b);
}

int64_t hello_time(const struct member *member)
{
    uint16_t seconds = member->interface->hello.hello_interval;
    return (seconds ? seconds : 1) * SECOND;
}
