/* The buffered writer behind all output. A failed write ends the run, so no caller checks. */
#ifndef CLI_OUTPUT_OUT_H
#define CLI_OUTPUT_OUT_H

#include "libparse/base/address.h"
#include "libparse/base/vec.h"
#include "libspf/lsdb/names.h"

enum format { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV };

enum style {
    STYLE_PLAIN,
    STYLE_HEADING,
    STYLE_DIM,
    STYLE_NAME, /* what the eye looks for: a router, a packet type, a command to run */
    STYLE_GOOD,
    STYLE_NOTE,
    STYLE_WARNING,
    STYLE_ERROR,
};

/* Untrusted text never holds these. Each but the last begins what it names. */
enum table_mark {
    MARK_HEADINGS = 0x11,
    MARK_ROW,
    MARK_CELL,
    MARK_RIGHT_CELL,
    MARK_ROW_END,
};

struct out {
    char *start, *at, *end;
    struct pool *pool;
    int descriptor;   /* -1 for a writer to memory */
    const char *name; /* for a write error; with NULL, errors are ignored */
    enum format format;
    bool terminal, color, show_secrets;
    bool delimited;            /* a table is not aligned, but set off with the marks below */
    bool to_file;              /* and not to a terminal, or to a pipe that may lead to one */
    bool whole;                /* for a search or a file: no list is shortened, no id left out */
    size_t width;              /* at which paragraphs wrap */
    size_t columns;            /* at which lines of data wrap: all of a terminal's */
    const struct names *names; /* may be NULL */
};

/* The pool owns a writer. One to memory grows, and takes its settings from `like` unless NULL. */
struct out *out_to_descriptor(struct pool *pool, int descriptor, const char *name);
struct out *out_to_memory(struct pool *pool, const struct out *like);
void out_flush(struct out *out);
/* What a writer to memory holds, valid until the next write. */
const char *out_string(struct out *out);

static inline size_t out_size(const struct out *out)
{
    return (size_t)(out->at - out->start);
}

static inline void out_clear(struct out *out)
{
    out->at = out->start;
}

/* The slow path of out_bytes. */
void out_overflow(struct out *out, const void *bytes, size_t size);

static inline void out_bytes(struct out *out, const void *bytes, size_t size)
{
    if (size > (size_t)(out->end - out->at)) {
        out_overflow(out, bytes, size);
        return;
    }
    memcpy(out->at, bytes, size);
    out->at += size;
}

static inline void out_char(struct out *out, char c)
{
    out_bytes(out, &c, 1);
}

/* Our own words. Anything from a capture or a user goes through out_untrusted. */
static inline void out_text(struct out *out, const char *text)
{
    out_bytes(out, text, strlen(text));
}

/* For cold paths. It escapes nothing. */
void out_printf(struct out *out, const char *format, ...) PRINTF_LIKE(2, 3);
void out_spaces(struct out *out, size_t count);

/* A style lasts until the next; STYLE_PLAIN ends it. Without colour these add nothing. */
void out_style(struct out *out, enum style style);
void out_styled(struct out *out, enum style style, const char *text);
/* The length of the style that written text begins with, or 0. */
size_t style_at(const char *text, enum style *style);
/* NO_COLOR is unset or empty, and TERM is not "dumb". */
bool environment_allows_color(void);

/* Values: values.c */

struct short_text number_text(uint64_t number);
/* "2024-05-01 03:12:45.123456" in UTC, with 0 to 9 decimals; the clock is the second half. */
struct short_text time_text(int64_t time, unsigned decimals);
struct short_text clock_text(int64_t time, unsigned decimals);
/* "1714533165.123456", as JSON and CSV give a time. */
struct short_text unix_time_text(int64_t time);
/* "250 ms", "4.2 s", "3 min 20 s", "2 h 5 min" or "3 d 4 h". */
struct short_text duration_text(int64_t nanoseconds);

static inline void out_short(struct out *out, struct short_text text)
{
    out_bytes(out, text.text, text.length);
}

void out_number(struct out *out, uint64_t number);
/* "485,000" */
void out_grouped(struct out *out, uint64_t number);
/* "1 router", "2,000 routers". The plural follows English spelling: "topologies", "prefixes". */
void out_count(struct out *out, uint64_t count, const char *noun);
/* At least `digits` digits, with no "0x". */
void out_hex(struct out *out, uint64_t number, size_t digits);
void out_id(struct out *out, uint32_t id);
void out_address(struct out *out, const struct ip_address *address);
void out_prefix(struct out *out, const struct ip_prefix *prefix);
void out_time(struct out *out, int64_t time, unsigned decimals);
void out_duration(struct out *out, int64_t nanoseconds);
/* "core1 (10.0.0.1)", in brief "core1" if that is unique. The id alone if it has no name, and in
 * CSV. */
void out_router(struct out *out, uint32_t router);
void out_router_brief(struct out *out, uint32_t router);
/* The router's name, untrusted, or NULL. */
const char *router_name(const struct out *out, uint32_t router);

/* Text: text.c */

/* Control characters, bidirectional controls and invalid UTF-8 become \x1b or \u202e. */
void out_untrusted(struct out *out, const char *text);
void out_untrusted_bytes(struct out *out, const void *bytes, size_t size);
/* Columns on a terminal, of UTF-8 that may hold our styles. */
size_t text_width(const char *text, size_t size);
/* Untrusted text, then spaces up to `width` columns. */
void out_padded(struct out *out, const char *text, size_t width);
/* Untrusted text, wrapped at words and at its newlines; each line is indented, and ended. */
void out_paragraph(struct out *out, size_t indent, const char *text);
/* The same, on a line that has already reached `column`. */
void out_wrapped(struct out *out, size_t column, size_t indent, const char *text);

#endif
