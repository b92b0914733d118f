/* What the authentication fields show without a key. */
#include "libspf/analysis/checks/adjacency.h"

static void check_sequence(struct segment_check *on_link)
{
    VEC_EACH (const struct member, member, on_link->segment->members) {
        const struct sequence_step *step = &member->interface->step_back;
        if (!step->steps.count)
            continue;
        struct finding *finding =
            link_finding(on_link, "auth-sequence-back", &member->interface->router, 1);
        finding->standing = STANDING_EVENT;
        finding_evidence(finding,
                         "Its cryptographic sequence number decreased %s, first from %llu to %llu, "
                         "with no sign of a restart.",
                         count_words(on_link->checker, step->steps.count, "time"),
                         (unsigned long long)step->from, (unsigned long long)step->to);
        finding_consequence(finding, "Its neighbors drop such packets as replays.");
        frames_add(&finding->frames, step->earlier);
        cite_sightings(finding, &step->steps);
    }
}

/* A few may be the work of the capture, and are made up for by retransmission. */
static void check_order(struct segment_check *on_link)
{
    enum { OFTEN = 3 };
    VEC_EACH (const struct member, member, on_link->segment->members) {
        const struct sequence_step *step = &member->interface->reordered;
        if (!step->steps.count)
            continue;
        struct finding *finding =
            link_finding(on_link, "auth-sequence-back", &member->interface->router, 1);
        finding->standing = STANDING_EVENT;
        if (step->steps.count < OFTEN)
            finding->severity = SEVERITY_NOTE;
        finding_evidence(
            finding,
            "Its packets are reordered: %s came just after one with a higher cryptographic "
            "sequence number, first %llu after %llu.",
            count_words(on_link->checker, step->steps.count, "packet"),
            (unsigned long long)step->to, (unsigned long long)step->from);
        finding_consequence(
            finding, "A neighbor that gets them in this order drops the late ones as replays.");
        finding_remedy(
            finding,
            "Send all OSPF packets through one queue and one path. Check QoS and link bundles.");
        frames_add(&finding->frames, step->earlier);
        cite_sightings(finding, &step->steps);
    }
}

static void find_steps_back(struct checker *checker)
{
    each_segment(checker, check_sequence);
    each_segment(checker, check_order);
}

static void find_cleartext(struct checker *checker)
{
    struct exposure {
        uint32_t area;
        VEC(uint32_t) routers;
        struct frames frames;
        uint64_t packets;
        bool holds;
    };
    const struct neighbors *neighbors = checker->watch->neighbors;
    struct map areas = MAP_OF(checker->scratch, struct exposure, area);
    for (size_t i = 0; i < neighbors->interfaces.count; i++) {
        const struct ospf_interface *own = neighbors->interfaces.at[i];
        if (own->instance != checker->instance || !own->cleartext.count)
            continue;
        struct exposure *exposure = map_intern(&areas, &own->area, NULL);
        VEC_PUSH(checker->scratch, exposure->routers, own->router);
        frames_add(&exposure->frames, own->cleartext.first.frame);
        exposure->packets += own->cleartext.count;
        exposure->holds |= own->auth.type == AUTH_SIMPLE;
    }
    MAP_EACH (struct exposure, exposure, &areas) {
        struct finding *finding = finding_in_area(checker, "cleartext-password", exposure->area);
        VEC_SORT_UNIQUE(exposure->routers, compare_u32);
        finding_headline(finding, "%s",
                         involve_all(finding, exposure->routers.at, exposure->routers.count));
        finding_evidence(finding, "A simple password is sent in %s.",
                         count_words(checker, exposure->packets, "packet"));
        finding_consequence(finding, "Anyone on the link, or with this capture, can read it.");
        finding->frames = exposure->frames;
        finding->frames.total = exposure->packets;
        finding->standing = exposure->holds ? STANDING_HOLDS : STANDING_OVER;
    }
}

static const struct check checks[] = {
    {"auth-sequence-back", SEVERITY_WARNING, "RFC 2328 D.5.3", find_steps_back,
     "A cryptographic sequence number decreased with the same key and no restart, or packets were "
     "reordered.",
     "Look for a clock that was set back, or for replayed or reordered packets."},
    {"cleartext-password", SEVERITY_NOTE, "RFC 2328 D.2", find_cleartext,
     "Packets carry a password that anyone can read.",
     "Use cryptographic authentication, with a new key."},
    {0},
};

const struct check_family adjacency_auth_checks = {"Adjacencies", checks, false};
