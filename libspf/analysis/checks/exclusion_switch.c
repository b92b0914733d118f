/* The routers of an area cannot all change their mode at one instant (RFC 4915 4.3). */
#include "libspf/analysis/checks/checker.h"

struct mode_switch {
    uint32_t area;
    struct finding *note;
    size_t links;
};

static void describe_switch(struct checker *checker, const struct mode_switch *change)
{
    struct finding *note = change->note;
    size_t count = VEC_SORT_UNIQUE(note->routers, compare_u32);
    const uint32_t *routers =
        pool_copy(checker->scratch, note->routers.at, count * sizeof *routers);
    note->prefix = (struct ip_prefix){0};
    note->evidence = note->consequence = "";
    note->spans_areas = true;
    finding_headline(note, "%s", involve_all(note, routers, count));
    finding_evidence(note,
                     "On %s their Hellos differed in the MT bit for a time, which is normal while "
                     "an area changes its mode.",
                     count_words(checker, change->links, "link"));
    finding_consequence(note, "They agree again.");
    finding_remedy(note, "If the change was planned, there is nothing to do.");
}

void merge_mode_switches(struct checker *checker)
{
    const struct check *check = check_named("exclusion-mode-mismatch");
    struct map switches = MAP_OF(checker->scratch, struct mode_switch, area);
    size_t kept = 0;
    for (size_t i = 0; i < checker->found.count; i++) {
        struct finding *finding = checker->found.at[i];
        if (finding->check == check && finding->severity == SEVERITY_NOTE &&
            finding->standing == STANDING_OVER) {
            struct mode_switch *change = map_intern(&switches, &finding->area, NULL);
            if (change->links++) {
                VEC_EACH (const uint32_t, router, finding->routers)
                    VEC_PUSH(checker->pool, change->note->routers, *router);
                frames_merge(&change->note->frames, &finding->frames);
                continue;
            }
            change->note = finding;
        }
        checker->found.at[kept++] = finding;
    }
    checker->found.count = kept;
    MAP_EACH (const struct mode_switch, change, &switches)
        if (change->links > 1)
            describe_switch(checker, change);
}
