#include "libspf/analysis/finding.h"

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

const char *severity_name(enum severity severity)
{
    static const char *const names[SEVERITIES] = {"note", "warning", "error"};
    return names[severity];
}
