#include "cli/message.h"

#include <stdio.h>
#include <unistd.h>

#include "cli/output/out.h"

enum { MESSAGE_SIZE = 8192 };

static struct out *accompanied;
static bool colored, muted;
static void (*before_message)(void);

void messages_accompany(struct out *results, bool color)
{
    accompanied = results;
    colored = color;
}

void messages_interrupt(void (*make_way)(void))
{
    before_message = make_way;
}

void messages_mute(bool mute)
{
    muted = mute;
}

/* Allocates nothing, since the message may be that memory ran out. */
static PRINTF_LIKE(3, 0) void say(enum style style, const char *label, const char *format,
                                  va_list arguments)
{
    char text[MESSAGE_SIZE];
    char buffer[MESSAGE_SIZE];
    if (muted)
        return;
    (void)vsnprintf(text, sizeof text, format, arguments);
    if (before_message)
        before_message();
    if (accompanied)
        out_flush(accompanied);
    struct out out = {.start = buffer,
                      .at = buffer,
                      .end = buffer + sizeof buffer,
                      .descriptor = STDERR_FILENO,
                      .color = colored};
    out_text(&out, "ospfscope: ");
    out_styled(&out, style, label);
    out_untrusted(&out, text);
    out_char(&out, '\n');
    out_flush(&out);
}

#define SAY(style, label, format)                                                                  \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        say(style, label, format, arguments);                                                      \
        va_end(arguments);                                                                         \
    } while (0)

void say_error(const char *format, ...)
{
    SAY(STYLE_ERROR, "error: ", format);
}

void say_warning(const char *format, ...)
{
    SAY(STYLE_WARNING, "warning: ", format);
}

void say_note(const char *format, ...)
{
    SAY(STYLE_NOTE, "note: ", format);
}

void die(const char *format, ...)
{
    muted = false;
    SAY(STYLE_ERROR, "error: ", format);
    exit(STATUS_TROUBLE);
}

void give_up_quietly(void)
{
    exit(STATUS_TROUBLE);
}
