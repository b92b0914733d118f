/* LSAs that age out with no flush, as opposed to those that a gap in the capture hides. */
#include "libspf/analysis/timeline/story.h"

/* An area that is silent for this long was not being captured. */
#define GAP_TIME (600 * SECOND)
#define SWEEP_INTERVAL (60 * SECOND)

void watch_area(struct story *story, const struct ospf_packet *packet)
{
    const struct frame *frame = packet->frame;
    bool added = false;
    struct area_state *area = map_intern(&story->areas, &packet->area, &added);
    if (story->latest.time && frame->time - story->latest.time > GAP_TIME) {
        sweep_aged(story, true);
        story->seen_before_gap = story->instance->lsas_seen;
    } else if (frame->time >= story->next_sweep) {
        sweep_aged(story, false);
    }
    if (frame->ref.file != story->latest.frame.file &&
        frame->time - story->latest.time > story_patience(story) / 2)
        story->resumed = frame->time;
    if (added || frame->time - area->clock > GAP_TIME)
        area->watched_since = frame->time;
    if (frame->time > area->clock)
        area->clock = frame->time;
    story->latest = sighting_of(packet);
}

/* After a gap every LSA has aged out, until it has had time to be seen again. */
static bool has_been_watched(const struct story *story)
{
    MAP_EACH (const struct area_state, area, &story->areas)
        if (story->latest.time - area->clock < GAP_TIME &&
            area->clock - area->watched_since < LEARNING_TIME)
            return false;
    return true;
}

/* A stretch of packets that brought most LSAs back in a moment was a snapshot of them all. */
static bool was_snapshot(const struct story *story)
{
    size_t held = 0, renewed = 0;
    /* So that the search costs no more than reading the stretch did. */
    if ((story->instance->lsas_seen - story->seen_before_gap) * 16 < map_count(&story->lsas))
        return false;
    MAP_EACH (const struct known_lsa, known, &story->lsas) {
        const struct lsa_copy *copy = lsdb_live(story->instance, known->entry);
        held += known->now != NULL;
        renewed += copy && story->latest.time - copy->last_seen < LONGEST_DRAFT;
    }
    return renewed * 2 > held;
}

void sweep_aged(struct story *story, bool end)
{
    int64_t now = story->latest.time, next = now + MAX_AGE * SECOND;
    story->next_sweep = now + SWEEP_INTERVAL;
    if (!has_been_watched(story) && !(end && was_snapshot(story)))
        return;
    MAP_EACH (struct known_lsa, known, &story->lsas) {
        const struct lsa_copy *copy = lsdb_live(story->instance, known->entry);
        int64_t death = copy ? copy->birth + MAX_AGE * SECOND : 0;
        if (!copy && known->now)
            record_change(known, NULL, story->latest);
        else if (death > now && death < next)
            next = death;
    }
    if (next > story->next_sweep)
        story->next_sweep = next;
    if (end)
        take_step(story->timeline);
}
