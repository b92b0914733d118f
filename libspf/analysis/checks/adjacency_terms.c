/* Compares one Hello parameter across a link: each router against one that has the usual value. */
#include "libspf/analysis/checks/adjacency.h"

/* Of one router's interfaces on a link, as after changes of area, this many are looked at. */
enum { SIBLINGS = 8, ROUTERS_DESCRIBED = 3 };

struct member_value {
    const struct member *member;
    const struct hello_period *period;
};

struct mismatch {
    struct member_value odd, usual;
    int64_t duration;
    bool holds;
    bool heard; /* the two are neighbors in spite of it */
};

struct term_check {
    struct segment_check on_link;
    const struct term *term;
};

static uint64_t value_of(const struct term *term, struct member_value setting)
{
    return term->value(setting.member, &setting.period->terms);
}

static const struct hello_period *latest_period(const struct member *member)
{
    VEC_EACH (const struct hello_period, period, member->interface->periods)
        if (period->replaced == TIME_LIMIT)
            return period;
    return NULL;
}

/* The lead if it is in the majority, and else the first that is. */
static const struct member *usual_member(const struct term_check *c)
{
    struct votes {
        uint64_t value;
        size_t count;
        const struct member *member;
    };
    const struct segment *segment = c->on_link.segment;
    struct pool *pool = pool_new(c->on_link.checker->scratch);
    struct map tally = MAP_OF(pool, struct votes, value);
    const struct member *usual = segment->lead;
    size_t most = 0;
    VEC_EACH (const struct member, member, segment->members) {
        if (member->silent || !latest_period(member))
            continue;
        uint64_t value = value_of(c->term, (struct member_value){member, latest_period(member)});
        struct votes *votes = map_intern(&tally, &value, NULL);
        votes->count += member == segment->lead ? 3 : 2;
        if (!votes->member || member == segment->lead)
            votes->member = member;
        if (votes->count > most) {
            most = votes->count;
            usual = votes->member;
        }
    }
    pool_free(pool);
    return usual;
}

static int64_t end_of(struct member_value setting)
{
    int64_t due = setting.period->hellos.last.time + hello_time(setting.member) + SECOND;
    return due < setting.period->replaced ? due : setting.period->replaced;
}

enum agreement { AGREEMENT_NONE, AGREEMENT_LATER, AGREEMENT_ALL_ALONG };

/*
 * Whether the router also sent Hellos with the other's value: afterwards, or all along, as with
 * two keys or a second area on one link (RFC 5185).
 */
static enum agreement agreement_of(const struct term_check *c, struct member_value own,
                                   struct member_value other)
{
    const struct segment *segment = c->on_link.segment;
    const struct member *first = segment_member(segment, own.member->interface->router);
    const struct member *end = segment->members.at + segment->members.count;
    const struct sightings *hellos = &own.period->hellos;
    enum agreement agreement = AGREEMENT_NONE;
    for (const struct member *member = first; member < end && member - first < SIBLINGS &&
                                              member->interface->router == first->interface->router;
         member++) {
        VEC_EACH (const struct hello_period, period, member->interface->periods) {
            if (value_of(c->term, (struct member_value){member, period}) !=
                    value_of(c->term, other) ||
                period->hellos.last.time < hellos->first.time - SECOND)
                continue;
            if (period->hellos.first.time <= hellos->last.time + SECOND / 2 &&
                period->hellos.first.time <= hellos->first.time + hello_time(member) / 2)
                return AGREEMENT_ALL_ALONG;
            if (period->hellos.last.time > hellos->last.time)
                agreement = AGREEMENT_LATER;
        }
    }
    return agreement;
}

static bool is_current(struct member_value setting)
{
    return !setting.member->silent && setting.period->replaced == TIME_LIMIT;
}

static bool is_comparable(const struct term *term, struct member_value a, struct member_value b)
{
    const struct ospf_interface *one = a.member->interface, *other = b.member->interface;
    bool numbered = a.period->terms.mask && b.period->terms.mask;
    return (!term->needs_dr || numbered || one->hello.dr || other->hello.dr) &&
           (!term->same_area || one->area == other->area) &&
           (!term->same_auth_type || a.period->terms.auth_type == b.period->terms.auth_type);
}

static bool mismatch_of(const struct term_check *c, struct member_value odd,
                        struct member_value usual, struct mismatch *mismatch)
{
    int64_t a = odd.period->hellos.first.time, b = usual.period->hellos.first.time;
    int64_t start = a > b ? a : b, end = end_of(odd) < end_of(usual) ? end_of(odd) : end_of(usual);
    if (end <= start || !is_comparable(c->term, odd, usual) ||
        value_of(c->term, odd) == value_of(c->term, usual))
        return false;
    enum agreement own = agreement_of(c, odd, usual), other = agreement_of(c, usual, odd);
    const struct adjacency *adjacency =
        member_adjacency(odd.member, usual.member->interface->router);
    int64_t clock = c->on_link.segment->clock;
    *mismatch = (struct mismatch){odd, usual, (end < clock ? end : clock) - start,
                                  .holds = is_current(odd) && is_current(usual) && !own && !other,
                                  .heard = adjacency && adjacency->state >= NEIGHBOR_TWO_WAY};
    /* Neighbors that never lost each other did not mind, or it was over too soon to matter. */
    if (!mismatch->holds)
        mismatch->heard = adjacency && adjacency->own && !adjacency->own->history->losses->count &&
                          adjacency->own->history->listings->first.time < end;
    return own != AGREEMENT_ALL_ALONG && other != AGREEMENT_ALL_ALONG &&
           !(mismatch->holds && c->term->only_if_over) &&
           !(mismatch->heard && c->term->may_be_ignored);
}

/* The one that still holds, or else the longest. */
static bool worst_mismatch(const struct term_check *c, const struct member *odd,
                           const struct member *usual, struct mismatch *worst)
{
    bool found = false;
    VEC_EACH (const struct hello_period, own, odd->interface->periods) {
        VEC_EACH (const struct hello_period, other, usual->interface->periods) {
            struct mismatch mismatch;
            if (mismatch_of(c, (struct member_value){odd, own}, (struct member_value){usual, other},
                            &mismatch) &&
                (!found || mismatch.holds ||
                 (!worst->holds && mismatch.duration > worst->duration))) {
                *worst = mismatch;
                found = true;
            }
        }
    }
    return found;
}

static const char *setting_words(const struct term_check *c, struct member_value setting)
{
    return c->term->words(c->on_link.checker, setting.member, &setting.period->terms);
}

static void describe_mismatch(const struct term_check *c, struct finding *finding,
                              const struct mismatch *mismatch)
{
    const char *odd = setting_words(c, mismatch->odd), *usual = setting_words(c, mismatch->usual);
    if (c->term->secret && strcmp(odd, usual) == 0)
        finding_evidence(finding, "The Hellos of %s and %s have different %s.",
                         member_words(&c->on_link, mismatch->odd.member),
                         member_words(&c->on_link, mismatch->usual.member), c->term->secret);
    else
        finding_evidence(finding, "The Hellos of %s have %s, and those of %s have %s.",
                         member_words(&c->on_link, mismatch->odd.member), odd,
                         member_words(&c->on_link, mismatch->usual.member), usual);
    cite_sightings(finding, &mismatch->odd.period->hellos);
}

static void judge(const struct term_check *c, struct finding *finding,
                  const struct mismatch *mismatch)
{
    const struct checker *checker = c->on_link.checker;
    bool lasting = mismatch->duration > interface_dead_time(mismatch->usual.member->interface);
    if (!mismatch->holds) {
        finding->standing = STANDING_OVER;
        finding->severity = lasting && !mismatch->heard ? SEVERITY_WARNING : SEVERITY_NOTE;
        finding_consequence(finding, "For %s their Hellos did not match.",
                            span_words(checker, mismatch->duration));
    } else if (mismatch->heard && lasting) {
        finding->severity = SEVERITY_WARNING;
        finding_consequence(
            finding, "They should drop each other's Hellos, but after %s they are still neighbors.",
            span_words(checker, mismatch->duration));
    } else {
        finding_consequence(
            finding, mismatch->heard ? "The adjacency will go down when the dead interval expires."
                                     : "No adjacency can form.");
    }
    if (mismatch->odd.member->guessed || mismatch->usual.member->guessed) {
        finding_evidence(
            finding,
            "They are assumed to share a link only because they were captured at the same point.");
        if (finding->severity == SEVERITY_ERROR)
            finding->severity = SEVERITY_WARNING;
    }
}

static void report_mismatches(struct term_check *c, const struct mismatch *mismatches, size_t count)
{
    uint32_t *routers = POOL_ARRAY(c->on_link.checker->scratch, uint32_t, count + 1);
    const struct member *usual = mismatches->usual.member;
    const struct mismatch *longest = mismatches;
    for (size_t i = 0; i < count; i++) {
        routers[i] = mismatches[i].odd.member->interface->router;
        if (mismatches[i].duration > longest->duration)
            longest = &mismatches[i];
    }
    routers[count] = usual->interface->router;
    struct finding *finding =
        link_finding(&c->on_link, c->term->code, routers,
                     sort_unique(routers, count + 1, sizeof *routers, compare_u32));
    frames_add(&finding->frames, mismatches->usual.period->hellos.last.frame);
    for (size_t i = 0; i < count && i < ROUTERS_DESCRIBED; i++)
        describe_mismatch(c, finding, &mismatches[i]);
    judge(c, finding, longest);
    for (size_t i = 0; i < count; i++) {
        const struct member *odd = mismatches[i].odd.member;
        breaks_pair(&c->on_link, finding, odd->interface->router, usual->interface->router);
        VEC_EACH (const struct adjacency, adjacency, odd->adjacencies)
            breaks_pair(&c->on_link, finding, odd->interface->router, adjacency->neighbor);
        if (odd->prefix.length && finding->severity > SEVERITY_NOTE)
            finding_explains(finding, about_prefix(&odd->prefix));
    }
}

static void compare_on_link(struct term_check *c)
{
    const struct member *usual = usual_member(c);
    VEC(struct mismatch) mismatches[2] = {0};
    VEC_EACH (const struct member, member, c->on_link.segment->members) {
        struct mismatch mismatch = {0};
        if (member->interface->router != usual->interface->router &&
            worst_mismatch(c, member, usual, &mismatch) &&
            may_share_link(c->on_link.segment, member, usual))
            VEC_PUSH(c->on_link.checker->scratch, mismatches[mismatch.holds], mismatch);
    }
    for (size_t i = 0; i < COUNT_OF(mismatches); i++)
        if (mismatches[i].count)
            report_mismatches(c, mismatches[i].at, mismatches[i].count);
}

void compare_term(struct checker *checker, const struct term *term)
{
    const struct segments *segments = checker_segments(checker);
    VEC_EACH (const struct segment, segment, *segments)
        if (segment->members.count > 1)
            compare_on_link(&(struct term_check){{.checker = checker, .segment = segment}, term});
}
