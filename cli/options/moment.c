#include "cli/options/moment.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "cli/message.h"
#include "cli/options/options.h"

enum { MINUTE = 60, HOUR = 3600, TM_EPOCH = 1900 };

/* Our times are printed to the microsecond, and one that is pasted back must include its frame. */
#define MICROSECOND INT64_C(1000)
#define DAY (SECOND * 24 * HOUR)

static bool take(const char **text, const char *any_of)
{
    bool found = **text && strchr(any_of, **text);
    *text += found;
    return found;
}

static bool take_digits(const char **text, int count, int *value)
{
    for (*value = 0; count--; ++*text) {
        if (!isdigit((unsigned char)**text))
            return false;
        *value = *value * 10 + (**text - '0');
    }
    return true;
}

static int64_t take_fraction(const char **text)
{
    int64_t nanoseconds = 0;
    if (take(text, ".,"))
        for (int64_t unit = SECOND / 10; isdigit((unsigned char)**text); ++*text, unit /= 10)
            nanoseconds += (**text - '0') * unit;
    return nanoseconds;
}

static bool parse_seconds(const char *text, int64_t *time)
{
    int64_t seconds = 0;
    if (!isdigit((unsigned char)*text))
        return false;
    for (; isdigit((unsigned char)*text); text++)
        if ((seconds = seconds * 10 + (*text - '0')) >= TIME_LIMIT / SECOND)
            return false;
    *time = seconds * SECOND + take_fraction(&text);
    return !*text;
}

static bool take_date(const char **text, int64_t *seconds)
{
    int year = 0, month = 0, day = 0;
    if (!take_digits(text, 4, &year) || !take(text, "-") || !take_digits(text, 2, &month) ||
        !take(text, "-") || !take_digits(text, 2, &day))
        return false;
    struct tm date = {.tm_year = year - TM_EPOCH, .tm_mon = month - 1, .tm_mday = day};
    *seconds = timegm(&date);
    /* timegm carries 30 February over into March. */
    return date.tm_mon == month - 1 && *seconds >= 0 && *seconds < TIME_LIMIT / SECOND;
}

static bool take_clock(const char **text, int64_t *time)
{
    int hour = 0, minute = 0, second = 0;
    int hour_digits = **text && (*text)[1] == ':' ? 1 : 2;
    if (!take_digits(text, hour_digits, &hour) || !take(text, ":") ||
        !take_digits(text, 2, &minute) || (take(text, ":") && !take_digits(text, 2, &second)))
        return false;
    *time = (hour * HOUR + minute * MINUTE + second) * SECOND + take_fraction(text);
    return hour < 24 && minute < MINUTE && second <= MINUTE;
}

static bool parse_zone(const char *text, int64_t *east)
{
    (void)take(&text, " ");
    if (!*text || strcmp(text, "Z") == 0 || strcmp(text, "UTC") == 0)
        return true;
    int sign = *text == '-' ? -1 : 1, hours = 0, minutes = 0;
    if (!take(&text, "+-") || !take_digits(&text, 2, &hours) ||
        ((take(&text, ":") || *text) && !take_digits(&text, 2, &minutes)))
        return false;
    *east = SECOND * sign * (hours * HOUR + minutes * MINUTE);
    return !*text && hours < 24 && minutes < MINUTE;
}

static bool parse_iso(const char *text, int64_t *time)
{
    int64_t midnight = 0, clock = 0, east = 0;
    if (!take_date(&text, &midnight) || (take(&text, "Tt ") && !take_clock(&text, &clock)) ||
        !parse_zone(text, &east))
        return false;
    *time = midnight * SECOND + clock - east;
    return true;
}

static bool parse_time_of_day(const char *text, int64_t *time)
{
    int64_t clock = 0, east = 0;
    if (!take_clock(&text, &clock) || !parse_zone(text, &east))
        return false;
    *time = (clock - east + DAY) % DAY;
    return true;
}

struct moment moment_parse(const char *text)
{
    static const char frame[] = "frame:";
    int64_t value = 0;
    if (!text)
        return (struct moment){.kind = MOMENT_NONE};
    if (strncmp(text, frame, strlen(frame)) == 0 && number_parse(text + strlen(frame), &value) &&
        value > 0)
        return (struct moment){.kind = MOMENT_FRAME, .value = value};
    if (*text == '+' && parse_seconds(text + 1, &value))
        return (struct moment){.kind = MOMENT_OFFSET, .value = value};
    if (*text == '-' && parse_seconds(text + 1, &value))
        return (struct moment){.kind = MOMENT_BEFORE_END, .value = value};
    if (parse_time_of_day(text, &value))
        return (struct moment){.kind = MOMENT_TIME_OF_DAY, .value = value};
    if (*text == '@' ? parse_seconds(text + 1, &value) : parse_iso(text, &value))
        return (struct moment){.kind = MOMENT_TIME, .value = value};
    return (struct moment){.kind = MOMENT_NONE};
}

struct moment require_moment(const char *option, const char *text)
{
    struct moment moment = moment_parse(text);
    if (!text || moment.kind != MOMENT_NONE)
        return moment;
    die("--%s takes a time such as 03:12, 2024-05-01T03:12:00Z, @1714533120, +90, -60 or "
        "frame:250, not '%s'",
        option, text);
}

/* Files are merged by time, so the earliest frame has been read before any packet is given. */
static int64_t capture_start(const struct capture *capture, const struct frame *frame)
{
    int64_t start = frame->time;
    for (size_t i = 0; i < capture_file_count(capture); i++) {
        const struct capture_file *file = capture_file(capture, i);
        if (file->frames && file->first_time < start)
            start = file->first_time;
    }
    return start;
}

/* The last such time of day from `first` to `last`; if there is none, the nearest to them. */
static int64_t date_time_of_day(int64_t time_of_day, int64_t first, int64_t last)
{
    int64_t time = last - ((last - time_of_day) % DAY + DAY) % DAY;
    return first - time > time + DAY - last ? time + DAY : time;
}

static bool needs_end(const struct moment *moment)
{
    return moment->kind == MOMENT_BEFORE_END || moment->kind == MOMENT_TIME_OF_DAY;
}

bool moment_is_placed(const struct moment *moment)
{
    return moment->kind != MOMENT_OFFSET && !needs_end(moment);
}

static void place_between(struct moment *moment, int64_t first, int64_t last)
{
    moment->value = moment->kind == MOMENT_BEFORE_END
                        ? last - moment->value
                        : date_time_of_day(moment->value, first, last);
    moment->kind = MOMENT_TIME;
}

void moment_place(struct moment *moment, const struct capture *capture)
{
    int64_t first = TIME_LIMIT, last = 0;
    for (size_t i = 0; i < capture_file_count(capture); i++) {
        const struct capture_file *file = capture_file(capture, i);
        if (file->frames && file->first_time < first)
            first = file->first_time;
        if (file->frames && file->last_time > last)
            last = file->last_time;
    }
    if (needs_end(moment))
        place_between(moment, first < last ? first : last, last);
}

static bool has_stream(const struct capture *capture)
{
    for (size_t i = 0; i < capture_file_count(capture); i++) {
        const struct capture_file *file = capture_file(capture, i);
        struct stat status;
        if (file->format && !file->is_printout &&
            (strcmp(file->path, "-") == 0 || strncmp(file->path, "/dev/", 5) == 0 ||
             stat(file->path, &status) != 0 || !S_ISREG(status.st_mode)))
            return true;
    }
    return false;
}

static _Noreturn void give_up(void *context, const char *message)
{
    (void)context;
    die("%s", message);
}

static void place_by_reading_ahead(struct moment *moment, const struct capture *capture)
{
    struct pool *pool = pool_root(give_up, NULL);
    VEC(const char *) paths = {0};
    for (size_t i = 0; i < capture_file_count(capture); i++)
        if (capture_file(capture, i)->format && !capture_file(capture, i)->is_printout)
            VEC_PUSH(pool, paths, capture_file(capture, i)->path);
    struct capture *ahead =
        capture_open(pool, &(struct capture_options){.paths = paths.at, .path_count = paths.count});
    while (capture_next(ahead))
        continue;
    moment_place(moment, ahead);
    pool_free(pool);
}

static void place_while_reading(struct moment *moment, const struct capture *capture,
                                const struct frame *frame)
{
    int64_t start = capture_start(capture, frame);
    if (!has_stream(capture))
        place_by_reading_ahead(moment, capture);
    else if (moment->kind == MOMENT_TIME_OF_DAY)
        place_between(moment, start, start);
    else
        die("a time counted from the end needs a file, because the end of standard input or a pipe "
            "is not known in advance; save the capture, or give a time such as 03:12 or +90");
}

static int compare_with_frame(struct moment *moment, const struct frame *frame)
{
    if (frame->ref.file != 0)
        return moment->passed ? 1 : -1;
    moment->passed = frame->ref.number >= moment->value;
    return ORDER(frame->ref.number, moment->value);
}

int moment_compare(struct moment *moment, const struct capture *capture, const struct frame *frame)
{
    if (moment->kind == MOMENT_NONE)
        return -1;
    if (moment->kind == MOMENT_FRAME)
        return compare_with_frame(moment, frame);
    if (needs_end(moment))
        place_while_reading(moment, capture, frame);
    if (moment->kind == MOMENT_OFFSET) {
        int64_t start = capture_start(capture, frame);
        moment->kind = MOMENT_TIME;
        moment->value = moment->value < TIME_LIMIT - start ? start + moment->value : TIME_LIMIT;
    }
    return ORDER(frame->time / MICROSECOND, moment->value / MICROSECOND);
}
