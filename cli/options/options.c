#include "cli/options/options.h"

#include <stdio.h>
#include <strings.h>

#include "cli/command.h"
#include "cli/options/suggest.h"

const char *option_text(const struct invocation *invocation, const char *name)
{
    VEC_EACH (const struct option_value, value, invocation->options)
        if (strcmp(value->spec->name, name) == 0)
            return value->text;
    return NULL;
}

bool option_flag(const struct invocation *invocation, const char *name)
{
    return option_text(invocation, name) != NULL;
}

struct text_list option_list(const struct invocation *invocation, const char *name)
{
    VEC(const char *) texts = {0};
    VEC_EACH (const struct option_value, value, invocation->options)
        if (strcmp(value->spec->name, name) == 0)
            VEC_PUSH(invocation->pool, texts, value->text);
    return (struct text_list){texts.at, texts.count};
}

struct text_list option_words(const struct invocation *invocation, const char *name)
{
    struct text_list values = option_list(invocation, name);
    VEC(const char *) words = {0};
    for (size_t i = 0; i < values.count; i++) {
        char *rest = pool_copy(invocation->pool, values.at[i], strlen(values.at[i]) + 1);
        while (rest) {
            const char *word = strsep(&rest, ",");
            VEC_PUSH(invocation->pool, words, word + strspn(word, " "));
        }
    }
    return (struct text_list){words.at, words.count};
}

bool number_parse(const char *text, int64_t *number)
{
    enum { MAX_DIGITS = 18 };
    size_t digits = strspn(text, "0123456789");
    if (digits == 0 || digits > MAX_DIGITS || text[digits])
        return false;
    *number = strtoll(text, NULL, 10);
    return true;
}

int64_t require_number(const char *name, const char *text, int64_t least, int64_t most)
{
    int64_t number = 0;
    if (!number_parse(text, &number) || number < least || number > most)
        die("--%s takes a number from %lld to %lld, not '%s'", name, (long long)least,
            (long long)most, text);
    return number;
}

int64_t option_number(const struct invocation *invocation, const char *name, int64_t least,
                      int64_t most, int64_t fallback)
{
    const char *text = option_text(invocation, name);
    return text ? require_number(name, text, least, most) : fallback;
}

int require_choice(const char *name, const char *text, const char *const *choices)
{
    struct suggestion nearest = suggestion_for(text);
    char listed[512] = "";
    for (int i = 0; choices[i]; i++) {
        if (strcasecmp(choices[i], text) == 0)
            return i;
        suggestion_offer(&nearest, choices[i]);
        const char *joint = choices[i + 1] ? ", " : " or ";
        size_t used = strlen(listed);
        (void)snprintf(listed + used, sizeof listed - used, "%s%s", i ? joint : "", choices[i]);
    }
    die("--%s takes %s, not '%s'%s", name, listed, text, suggestion_hint(&nearest, ""));
}

int option_choice(const struct invocation *invocation, const char *name, const char *const *choices,
                  int fallback)
{
    const char *text = option_text(invocation, name);
    return text ? require_choice(name, text, choices) : fallback;
}

bool id_or_number_parse(const char *text, uint32_t *id)
{
    int64_t number = 0;
    if (!number_parse(text, &number) || number > UINT32_MAX)
        return id_parse(text, id);
    *id = (uint32_t)number;
    return true;
}
