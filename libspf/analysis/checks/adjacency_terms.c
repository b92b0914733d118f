/* Compares one Hello parameter across a link: each router against one that has the usual value. */
#include "libspf/analysis/checks/adjacency.h"

/* Of one router's interfaces on a link, as after changes of area, this many are looked at. */
enum { SIBLINGS = 8, ROUTERS_DESCRIBED = 3 };

struct stance {
    const struct member *member;
    const struct spell *spell;
};

struct clash {
    struct stance odd, usual;
    int64_t duration;
    bool holds;
    bool heard; /* the two are neighbors in spite of it */
};

struct comparison {
    struct link_scene scene;
    const struct term *term;
};

static uint64_t value_of(const struct term *term, struct stance stance)
{
    return term->value(stance.member, &stance.spell->terms);
}

static const struct spell *latest_spell(const struct member *member)
{
    VEC_EACH (const struct spell, spell, member->interface->spells)
        if (spell->replaced == TIME_LIMIT)
            return spell;
    return NULL;
}

/* The lead if it is in the majority, and else the first that is. */
static const struct member *usual_member(const struct comparison *c)
{
    struct votes {
        uint64_t value;
        size_t count;
        const struct member *member;
    };
    const struct segment *segment = c->scene.segment;
    struct pool *pool = pool_new(c->scene.checker->scratch);
    struct map tally = MAP_OF(pool, struct votes, value);
    const struct member *usual = segment->lead;
    size_t most = 0;
    VEC_EACH (const struct member, member, segment->members) {
        if (member->silent || !latest_spell(member))
            continue;
        uint64_t value = value_of(c->term, (struct stance){member, latest_spell(member)});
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

static int64_t end_of(struct stance stance)
{
    int64_t due = stance.spell->hellos.last.time + hello_time(stance.member) + SECOND;
    return due < stance.spell->replaced ? due : stance.spell->replaced;
}

enum amends { AMENDS_NONE, AMENDS_LATER, AMENDS_ALL_ALONG };

/*
 * Whether the router also sent Hellos with the other's value: afterwards, or all along, as with
 * two keys or a second area on one link (RFC 5185).
 */
static enum amends amends_of(const struct comparison *c, struct stance own, struct stance other)
{
    const struct segment *segment = c->scene.segment;
    const struct member *first = segment_member(segment, own.member->interface->router);
    const struct member *end = segment->members.at + segment->members.count;
    const struct sightings *hellos = &own.spell->hellos;
    enum amends amends = AMENDS_NONE;
    for (const struct member *member = first; member < end && member - first < SIBLINGS &&
                                              member->interface->router == first->interface->router;
         member++) {
        VEC_EACH (const struct spell, spell, member->interface->spells) {
            if (value_of(c->term, (struct stance){member, spell}) != value_of(c->term, other) ||
                spell->hellos.last.time < hellos->first.time - SECOND)
                continue;
            if (spell->hellos.first.time <= hellos->last.time + SECOND / 2 &&
                spell->hellos.first.time <= hellos->first.time + hello_time(member) / 2)
                return AMENDS_ALL_ALONG;
            if (spell->hellos.last.time > hellos->last.time)
                amends = AMENDS_LATER;
        }
    }
    return amends;
}

static bool is_current(struct stance stance)
{
    return !stance.member->silent && stance.spell->replaced == TIME_LIMIT;
}

static bool is_comparable(const struct term *term, struct stance a, struct stance b)
{
    const struct ospf_interface *one = a.member->interface, *other = b.member->interface;
    bool numbered = a.spell->terms.mask && b.spell->terms.mask;
    return (!term->needs_dr || numbered || one->hello.dr || other->hello.dr) &&
           (!term->same_area || one->area == other->area) &&
           (!term->same_auth_type || a.spell->terms.auth_type == b.spell->terms.auth_type);
}

static bool clash_of(const struct comparison *c, struct stance odd, struct stance usual,
                     struct clash *clash)
{
    int64_t a = odd.spell->hellos.first.time, b = usual.spell->hellos.first.time;
    int64_t start = a > b ? a : b, end = end_of(odd) < end_of(usual) ? end_of(odd) : end_of(usual);
    if (end <= start || !is_comparable(c->term, odd, usual) ||
        value_of(c->term, odd) == value_of(c->term, usual))
        return false;
    enum amends own = amends_of(c, odd, usual), other = amends_of(c, usual, odd);
    const struct adjacency *adjacency =
        member_adjacency(odd.member, usual.member->interface->router);
    int64_t clock = c->scene.segment->clock;
    *clash = (struct clash){odd, usual, (end < clock ? end : clock) - start,
                            .holds = is_current(odd) && is_current(usual) && !own && !other,
                            .heard = adjacency && adjacency->state >= NEIGHBOR_TWO_WAY};
    /* Neighbors that never lost each other did not mind, or it was over too soon to matter. */
    if (!clash->holds)
        clash->heard = adjacency && adjacency->own && !adjacency->own->losses.count &&
                       adjacency->own->listings.first.time < end;
    return own != AMENDS_ALL_ALONG && other != AMENDS_ALL_ALONG &&
           !(clash->holds && c->term->only_if_over) && !(clash->heard && c->term->may_be_ignored);
}

/* The one that still holds, or else the longest. */
static bool worst_clash(const struct comparison *c, const struct member *odd,
                        const struct member *usual, struct clash *worst)
{
    bool found = false;
    VEC_EACH (const struct spell, own, odd->interface->spells) {
        VEC_EACH (const struct spell, other, usual->interface->spells) {
            struct clash clash;
            if (clash_of(c, (struct stance){odd, own}, (struct stance){usual, other}, &clash) &&
                (!found || clash.holds || (!worst->holds && clash.duration > worst->duration))) {
                *worst = clash;
                found = true;
            }
        }
    }
    return found;
}

static const char *stance_words(const struct comparison *c, struct stance stance)
{
    return c->term->words(c->scene.checker, stance.member, &stance.spell->terms);
}

static void describe_clash(const struct comparison *c, struct finding *finding,
                           const struct clash *clash)
{
    const char *odd = stance_words(c, clash->odd), *usual = stance_words(c, clash->usual);
    if (c->term->secret && strcmp(odd, usual) == 0)
        finding_evidence(finding, "The Hellos of %s and %s have different %s.",
                         member_words(&c->scene, clash->odd.member),
                         member_words(&c->scene, clash->usual.member), c->term->secret);
    else
        finding_evidence(finding, "The Hellos of %s have %s, and those of %s have %s.",
                         member_words(&c->scene, clash->odd.member), odd,
                         member_words(&c->scene, clash->usual.member), usual);
    cite_sightings(finding, &clash->odd.spell->hellos);
}

static void judge(const struct comparison *c, struct finding *finding, const struct clash *clash)
{
    const struct checker *checker = c->scene.checker;
    bool lasting = clash->duration > interface_dead_time(clash->usual.member->interface);
    if (!clash->holds) {
        finding->standing = STANDING_OVER;
        finding->severity = lasting && !clash->heard ? SEVERITY_WARNING : SEVERITY_NOTE;
        finding_consequence(finding, "For %s their Hellos did not match.",
                            span_words(checker, clash->duration));
    } else if (clash->heard && lasting) {
        finding->severity = SEVERITY_WARNING;
        finding_consequence(finding,
                            "They should drop each other's Hellos, yet after %s they "
                            "are still neighbors.",
                            span_words(checker, clash->duration));
    } else {
        finding_consequence(finding, clash->heard
                                         ? "The adjacency will go when the dead interval runs out."
                                         : "No adjacency can form.");
    }
    if (clash->odd.member->guessed || clash->usual.member->guessed) {
        finding_evidence(finding, "Only their capture point says that they share a link.");
        if (finding->severity == SEVERITY_ERROR)
            finding->severity = SEVERITY_WARNING;
    }
}

static void report_clashes(struct comparison *c, const struct clash *clashes, size_t count)
{
    uint32_t *routers = POOL_ARRAY(c->scene.checker->scratch, uint32_t, count + 1);
    const struct member *usual = clashes->usual.member;
    const struct clash *longest = clashes;
    for (size_t i = 0; i < count; i++) {
        routers[i] = clashes[i].odd.member->interface->router;
        if (clashes[i].duration > longest->duration)
            longest = &clashes[i];
    }
    routers[count] = usual->interface->router;
    struct finding *finding =
        link_finding(&c->scene, c->term->code, routers,
                     sort_unique(routers, count + 1, sizeof *routers, compare_u32));
    frames_add(&finding->frames, clashes->usual.spell->hellos.last.frame);
    for (size_t i = 0; i < count && i < ROUTERS_DESCRIBED; i++)
        describe_clash(c, finding, &clashes[i]);
    judge(c, finding, longest);
    for (size_t i = 0; i < count; i++) {
        const struct member *odd = clashes[i].odd.member;
        breaks_pair(&c->scene, finding, odd->interface->router, usual->interface->router);
        VEC_EACH (const struct adjacency, adjacency, odd->adjacencies)
            breaks_pair(&c->scene, finding, odd->interface->router, adjacency->neighbor);
        if (odd->prefix.length && finding->severity > SEVERITY_NOTE)
            finding_explains(finding, about_prefix(&odd->prefix));
    }
}

static void compare_on_link(struct comparison *c)
{
    const struct member *usual = usual_member(c);
    VEC(struct clash) clashes[2] = {0};
    VEC_EACH (const struct member, member, c->scene.segment->members) {
        struct clash clash = {0};
        if (member->interface->router != usual->interface->router &&
            worst_clash(c, member, usual, &clash) &&
            may_share_link(c->scene.segment, member, usual))
            VEC_PUSH(c->scene.checker->scratch, clashes[clash.holds], clash);
    }
    for (size_t i = 0; i < COUNT_OF(clashes); i++)
        if (clashes[i].count)
            report_clashes(c, clashes[i].at, clashes[i].count);
}

void compare_term(struct checker *checker, const struct term *term)
{
    const struct segments *segments = checker_segments(checker);
    VEC_EACH (const struct segment, segment, *segments)
        if (segment->members.count > 1)
            compare_on_link(&(struct comparison){{.checker = checker, .segment = segment}, term});
}
