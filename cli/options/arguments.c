#include "cli/options/arguments.h"

#include <sys/stat.h>

#include "cli/input/input.h"
#include "cli/options/suggest.h"

#define DEFAULT_COMMAND "summary"

struct parser {
    struct invocation *invocation;
    struct option_set options;
    char *const *next;
};

static const struct option_spec *find_long(const struct option_set *set, const char *name)
{
    VEC_EACH (const struct titled_option, option, set->all)
        if (strcmp(option->spec->name, name) == 0)
            return option->spec;
    return NULL;
}

/* `word` is "--name" or "-n". */
static const struct option_spec *find_option(const struct option_set *set, const char *word)
{
    if (word[1] == '-')
        return find_long(set, word + 2);
    VEC_EACH (const struct titled_option, option, set->all)
        if (option->spec->letter == word[1] && !word[2])
            return option->spec;
    return NULL;
}

static void add_group(struct pool *pool, struct option_set *set, const struct option_group *group)
{
    for (const struct option_spec *spec = group->options; spec && spec->name; spec++)
        if (!find_long(set, spec->name))
            VEC_PUSH(pool, set->all, (struct titled_option){group->title, spec});
    for (size_t i = 0; i < MAX_OPTION_GROUPS && group->includes[i]; i++)
        add_group(pool, set, group->includes[i]);
}

static void add_command(struct pool *pool, struct option_set *set, const struct command *command)
{
    struct option_group own = {.title = "Options", .options = command->options};
    memcpy((void *)own.includes, (const void *)command->groups, sizeof own.includes);
    add_group(pool, set, &own);
    add_group(pool, set, &input_options);
}

struct option_set command_options(struct pool *pool, const struct command *command)
{
    struct option_set set = {0};
    add_command(pool, &set, command);
    return set;
}

/* "routes, path", or "" if no command takes the option. */
static const char *commands_taking(struct pool *pool, const char *word)
{
    const char *names = "";
    for (size_t i = 0; command_at(i); i++) {
        struct option_set set = command_options(pool, command_at(i));
        if (find_option(&set, word))
            names = pool_printf(pool, "%s%s%s", names, *names ? ", " : "", command_at(i)->name);
    }
    return names;
}

static _Noreturn void reject_option(const struct parser *parser, const char *word)
{
    const char *command = parser->invocation->command->name;
    const char *others = commands_taking(parser->invocation->pool, word);
    if (*others)
        die("%s does not take %s; it is an option of %s", command, word, others);
    struct suggestion nearest = suggestion_for(word + strspn(word, "-"));
    VEC_EACH (const struct titled_option, option, parser->options.all)
        suggestion_offer(&nearest, option->spec->name);
    suggestion_offer(&nearest, "help");
    suggestion_offer(&nearest, "version");
    if (nearest.found)
        die("unknown option '%s'%s", word, suggestion_hint(&nearest, "--"));
    die("unknown option '%s'; see 'ospfscope %s --help'", word, command);
}

/* `value` is what was attached to the option, or NULL. */
static void store(struct parser *parser, const struct option_spec *spec, const char *value)
{
    if (value && !spec->argument)
        die("--%s takes no value", spec->name);
    if (!value && spec->argument) {
        if (!*parser->next || strncmp(*parser->next, "--", 2) == 0)
            die("--%s needs a value: --%s %s", spec->name, spec->name, spec->argument);
        value = *parser->next++;
    }
    struct invocation *invocation = parser->invocation;
    const char *earlier = option_text(invocation, spec->name);
    if (value && earlier && !spec->repeatable && strcmp(value, earlier) != 0)
        die("--%s takes one value, and was given '%s' and '%s'", spec->name, earlier, value);
    VEC_PUSH(invocation->pool, invocation->options,
             (struct option_value){spec, value ? value : ""});
}

static void parse_long(struct parser *parser, const char *word)
{
    int length = (int)strcspn(word, "=");
    const char *name = pool_printf(parser->invocation->pool, "%.*s", length, word);
    const struct option_spec *spec = find_option(&parser->options, name);
    if (!spec)
        reject_option(parser, name);
    store(parser, spec, word[length] ? word + length + 1 : NULL);
}

static void parse_letters(struct parser *parser, const char *word)
{
    /* Read as letters, "-output" would write to a file named "utput". */
    if (word[2] && find_long(&parser->options, word + 1))
        reject_option(parser, word);
    for (const char *letter = word + 1; *letter; letter++) {
        const char name[] = {'-', *letter, '\0'};
        const struct option_spec *spec = find_option(&parser->options, name);
        if (!spec)
            reject_option(parser, word);
        store(parser, spec, spec->argument && letter[1] ? letter + 1 : NULL);
        if (spec->argument)
            return;
    }
}

static bool is_option(const char *word)
{
    return word[0] == '-' && word[1];
}

/* The first word that is neither an option nor an option's value, or NULL. */
static char *const *first_operand(struct pool *pool, char *const *words)
{
    struct option_set every = {0};
    for (size_t i = 0; command_at(i); i++)
        add_command(pool, &every, command_at(i));
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (!is_option(*words))
            return words;
        const struct option_spec *spec = find_option(&every, *words);
        if (spec && spec->argument && words[1])
            words++;
    }
    return NULL;
}

static struct suggestion nearest_command(const char *word)
{
    struct suggestion nearest = suggestion_for(word);
    for (size_t i = 0; command_at(i); i++)
        suggestion_offer(&nearest, command_at(i)->name);
    suggestion_offer(&nearest, "help");
    return nearest;
}

static const struct command *require_command(const char *word)
{
    const struct command *command = command_named(word);
    if (command)
        return command;
    struct suggestion nearest = nearest_command(word);
    die("unknown command '%s'%s", word,
        nearest.found ? suggestion_hint(&nearest, "") : "; see 'ospfscope --help'");
}

/* Whether the first operand is a command, perhaps mistyped, rather than the first file. */
static bool meant_as_command(char *const *operand)
{
    struct stat status;
    if (command_named(*operand))
        return true;
    if (strpbrk(*operand, "./") || strcmp(*operand, "-") == 0 || stat(*operand, &status) == 0)
        return false;
    return operand[1] || nearest_command(*operand).found;
}

static bool has_option(char *const *words, const char *name, const char *letter)
{
    for (; *words && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, name) == 0 || strcmp(*words, letter) == 0)
            return true;
    return false;
}

static void parse_words(struct invocation *invocation, char *const *words, char *const *command)
{
    struct pool *pool = invocation->pool;
    struct parser parser = {invocation, command_options(pool, invocation->command), words};
    bool only_files = false;
    while (*parser.next) {
        char *const *word = parser.next++;
        if (word == command)
            continue;
        if (only_files || !is_option(*word))
            VEC_PUSH(pool, invocation->files, *word);
        else if (strcmp(*word, "--") == 0)
            only_files = true;
        else if ((*word)[1] == '-')
            parse_long(&parser, *word);
        else
            parse_letters(&parser, *word);
    }
}

enum request arguments_parse(struct invocation *invocation, char *const *words)
{
    if (has_option(words, "--version", "-V"))
        return REQUEST_VERSION;
    char *const *command = first_operand(invocation->pool, words);
    if (command && strcmp(*command, "help") == 0) {
        if (command[1] && !is_option(command[1]) && strcmp(command[1], "help") != 0)
            invocation->command = require_command(command[1]);
        return REQUEST_HELP;
    }
    if (command && meant_as_command(command))
        invocation->command = require_command(*command);
    else
        command = NULL;
    if (has_option(words, "--help", "-h"))
        return REQUEST_HELP;
    if (!command)
        invocation->command = require_command(DEFAULT_COMMAND);
    parse_words(invocation, words, command);
    if (!invocation->files.count && !invocation->command->files_optional)
        die("%s needs a capture file, or - for standard input; see 'ospfscope %s --help'",
            invocation->command->name, invocation->command->name);
    return REQUEST_RUN;
}
