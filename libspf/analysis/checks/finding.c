#include "libspf/analysis/checks/finding.h"
#include "libspf/words.h"

#include <stdio.h>

void frames_add(struct frames *frames, struct frame_ref frame)
{
    if (!frame.number)
        return;
    for (size_t i = 0; i < frames->count; i++)
        if (frames->at[i].number == frame.number && frames->at[i].file == frame.file)
            return;
    frames->total++;
    if (frames->count < FRAMES_KEPT)
        frames->at[frames->count++] = frame;
}

void frames_merge(struct frames *frames, const struct frames *more)
{
    for (size_t i = 0; i < more->count; i++)
        frames_add(frames, more->at[i]);
    frames->total += more->total - more->count;
}

bool finding_concerns_area(const struct finding *finding, uint32_t area)
{
    return !finding->has_area || finding->area == area ||
           VEC_FIND(finding->other_areas, &area, compare_u32);
}

const char *severity_name(enum severity severity)
{
    static const char *const names[SEVERITIES] = {"note", "warning", "error"};
    return names[severity];
}

struct short_text area_words(uint32_t area)
{
    struct short_text words = {0};
    int length = snprintf(words.text, sizeof words.text, "area %.15s", area_id_text(area).text);
    words.length = (uint8_t)length;
    return words;
}
