/* Reads one line of a plan. */
#include <strings.h>

#include "cli/input/text_file.h"
#include "cli/options/suggest.h"
#include "cli/query/lookup.h"
#include "cli/query/plan_file.h"
#include "libspf/model/topology_names.h"

const struct edit_form edit_forms[EDIT_FORMS] = {
    [EDIT_FAIL_LINK] = {"fail-link", "PREFIX|A,B [topology ID]", PART_LINK, PART_TOPOLOGY},
    [EDIT_FAIL_ROUTER] = {"fail-router", "R [topology ID]", PART_ROUTER, PART_TOPOLOGY},
    [EDIT_FAIL_SRLG] = {"fail-srlg", "N [topology ID]", PART_SRLG, PART_TOPOLOGY},
    [EDIT_SET_COST] = {"set-cost", "R,PREFIX|NEIGHBOR=COST [topology ID]",
                       PART_ROUTER_LINK | PART_COST, PART_TOPOLOGY},
    [EDIT_DRAIN] = {"drain", "R [topology ID]", PART_ROUTER, PART_TOPOLOGY},
    [EDIT_ADD_LINK] = {"add-link", "A,B=COST [area AREA] [topology ID]", PART_PAIR | PART_COST,
                       PART_AREA | PART_TOPOLOGY},
    [EDIT_RESTORE_LINK] = {"restore", "PREFIX|A,B|R [topology ID]", PART_LINK, PART_TOPOLOGY},
    [EDIT_RESTORE_ROUTER] = {"restore", "PREFIX|A,B|R [topology ID]", PART_ROUTER, PART_TOPOLOGY},
    [EDIT_UPGRADE] = {"upgrade", "R|area AREA", PART_SCOPE, 0},
    [EDIT_ADD_TOPOLOGY] = {"add-topology", "ID [area AREA]", PART_ID, PART_AREA},
    [EDIT_REMOVE_TOPOLOGY] = {"remove-topology", "ID [area AREA]", PART_ID, PART_AREA},
    [EDIT_JOIN_LINK] = {"join-link", "PREFIX|A,B[=COST] topology ID", PART_LINK | PART_TOPOLOGY,
                        PART_COST},
    [EDIT_LEAVE_LINK] = {"leave-link", "PREFIX|A,B topology ID", PART_LINK | PART_TOPOLOGY, 0},
    [EDIT_SWITCH] = {"switch", "R|area AREA", PART_SCOPE, 0},
    [EDIT_SWITCH_BACK] = {"switch-back", "R|area AREA", PART_SCOPE, 0},
};

/* After the first error, which it keeps, it takes no more words. */
struct line_reader {
    const struct session *session;
    struct text_cells words;
    size_t next;
    const char *keyword, *usage, *error;
    const char *unknown_id; /* an error too, unless the line is for an instance that is not read */
};

/* A comma and an equals sign are words of their own. Commas at the end are a spreadsheet's. */
static struct text_cells split_words(struct pool *pool, const char *at)
{
    struct text_cells words = {0};
    while (*(at += strspn(at, " \t;")) && *at != '#') {
        bool quoted = *at == '"';
        at += quoted;
        size_t length = strcspn(at, quoted ? "\"" : " \t;,=");
        length += !length && !quoted;
        VEC_PUSH(pool, words, pool_printf(pool, "%.*s", (int)length, at));
        at += length + (quoted && at[length]);
    }
    while (words.count && strcmp(*VEC_LAST(words), ",") == 0)
        words.count--;
    return words;
}

static const char *peek(const struct line_reader *in, size_t ahead)
{
    return !in->error && in->next + ahead < in->words.count ? in->words.at[in->next + ahead] : "";
}

static void expected(struct line_reader *in, const char *what)
{
    struct pool *pool = in->session->pool;
    const char *word = peek(in, 0);
    if (!in->error)
        in->error = pool_printf(pool, "expected %s, not %s; the form is '%s %s'", what,
                                *word ? pool_printf(pool, "'%s'", word) : "the end of the line",
                                in->keyword, in->usage);
}

static bool take_word(struct line_reader *in, const char *word)
{
    bool found = strcasecmp(peek(in, 0), word) == 0;
    in->next += found;
    return found;
}

static void require_word(struct line_reader *in, const char *word)
{
    if (!take_word(in, word))
        expected(in, pool_printf(in->session->pool, "'%s'", word));
}

/* Passes the word if it was `good`. */
static void take_if(struct line_reader *in, bool good, const char *what)
{
    if (good)
        in->next++;
    else
        expected(in, what);
}

/* A router's name may have a slash too. */
static bool at_prefix(const struct line_reader *in)
{
    const char *word = peek(in, 0);
    return strchr(word, '/') && !word[strspn(word, "0123456789abcdefABCDEF.:/")];
}

static uint32_t take_router_by(struct line_reader *in,
                               const char *(*look_up)(const struct session *, const char *,
                                                      uint32_t *))
{
    uint32_t router = 0;
    const char *word = peek(in, 0);
    take_if(in, !strchr(",=", *word) && !at_prefix(in), "a router");
    const char *error = in->error ? in->error : look_up(in->session, word, &router);
    if (in->error || !error || !id_parse(word, &router))
        in->error = error;
    else if (!in->unknown_id)
        in->unknown_id = error;
    return router;
}

static uint32_t take_router(struct line_reader *in)
{
    return take_router_by(in, look_up_router);
}

static uint32_t take_area(struct line_reader *in)
{
    uint32_t area = 0;
    take_if(in, id_or_number_parse(peek(in, 0), &area), "an area such as 1 or 0.0.0.1");
    return area;
}

static uint16_t take_cost(struct line_reader *in)
{
    int64_t cost = 0;
    take_if(in, number_parse(peek(in, 0), &cost) && cost >= 1 && cost <= UINT16_MAX,
            "a cost from 1 to 65535");
    return (uint16_t)cost;
}

/* A name must stand for one MT-ID in all the instances. */
static uint8_t take_topology(struct line_reader *in)
{
    int64_t id = TOPOLOGIES;
    bool one = true;
    if (!number_parse(peek(in, 0), &id)) {
        id = TOPOLOGIES;
        VEC_EACH (const struct network, network, in->session->engine->networks) {
            unsigned named = 0;
            if (!topology_named(network->model->version, peek(in, 0), &named))
                continue;
            one &= id == TOPOLOGIES || id == named;
            id = named;
        }
    }
    take_if(in, one && id < TOPOLOGIES,
            one ? "an MT-ID up to 255" : "an MT-ID, since OSPFv2 and OSPFv3 differ on the name");
    return (uint8_t)id;
}

static bool at_link(const struct line_reader *in)
{
    return at_prefix(in) || strcmp(peek(in, 1), ",") == 0;
}

static void take_prefix(struct line_reader *in, struct ip_prefix *prefix)
{
    take_if(in, prefix_parse(peek(in, 0), prefix), "a prefix such as 10.1.4.0/24");
}

static void take_link(struct line_reader *in, unsigned parts, struct edit *edit)
{
    if (!at_prefix(in) || !(parts & PART_LINK)) {
        edit->router = take_router(in);
        require_word(in, ",");
        if (!(parts & PART_ROUTER_LINK) || !at_prefix(in)) {
            edit->neighbor =
                take_router_by(in, parts & PART_PAIR ? look_up_router : look_up_neighbor);
            return;
        }
    }
    take_prefix(in, &edit->prefix);
}

static void take_subject(struct line_reader *in, unsigned parts, struct edit *edit)
{
    if (parts & PART_ID) {
        edit->topology = take_topology(in);
    } else if (parts & PART_SCOPE && take_word(in, "area")) {
        edit->scope = IN_AREA;
        edit->area = take_area(in);
    } else if (parts & (PART_SCOPE | PART_ROUTER)) {
        edit->scope = parts & PART_SCOPE ? ON_ROUTER : IN_NETWORK;
        edit->router = take_router(in);
    } else {
        take_link(in, parts, edit);
    }
}

static uint32_t take_number(struct line_reader *in, int64_t least, int64_t most, const char *what)
{
    int64_t number = 0;
    take_if(in, number_parse(peek(in, 0), &number) && number >= least && number <= most, what);
    return (uint32_t)number;
}

/* False if the line has no more such words. */
static bool take_instance(struct line_reader *in, struct edit *edit)
{
    if (!edit->version && take_word(in, "ospf")) {
        edit->version = (uint8_t)take_number(in, 2, 3, "2 or 3");
        return true;
    }
    if (edit->one_instance || !take_word(in, "instance"))
        return false;
    edit->one_instance = true;
    edit->instance = (uint8_t)take_number(in, 0, UINT8_MAX, "an instance id up to 255");
    return true;
}

static struct edit take_edit(struct line_reader *in, enum edit_kind kind)
{
    struct edit edit = {.kind =
                            kind == EDIT_RESTORE_LINK && !at_link(in) ? EDIT_RESTORE_ROUTER : kind};
    const struct edit_form *form = &edit_forms[edit.kind];
    unsigned parts = form->required | form->optional;
    in->usage = form->usage;
    if (parts & PART_SRLG)
        edit.srlg = take_number(in, 0, UINT32_MAX, "the number of an SRLG");
    else
        take_subject(in, parts, &edit);
    if (parts & PART_COST && take_word(in, "="))
        edit.cost = take_cost(in);
    else if (form->required & PART_COST)
        expected(in, "'=' and a cost");
    bool by_routers =
        parts & (PART_LINK | PART_ROUTER_LINK) && edit.prefix.address.family == FAMILY_NONE;
    for (;;) {
        if (by_routers && !edit.one_interface && take_word(in, "interface")) {
            edit.one_interface = true;
            take_if(in, id_or_number_parse(peek(in, 0), &edit.interface_id),
                    "an interface's id, or in OSPFv2 its address");
        } else if ((parts & PART_AREA || by_routers) && edit.scope != IN_AREA &&
                   take_word(in, "area")) {
            edit.scope = IN_AREA;
            edit.area = take_area(in);
        } else if (parts & PART_TOPOLOGY && !edit.one_topology && take_word(in, "topology")) {
            edit.one_topology = true;
            edit.topology = take_topology(in);
        } else if (!(parts & (PART_LINK | PART_ROUTER_LINK)) || !take_instance(in, &edit)) {
            break;
        }
    }
    if (form->required & PART_TOPOLOGY && !edit.one_topology)
        expected(in, "'topology'");
    return edit;
}

/* A prefix stands for its first address. */
static void take_destination(struct line_reader *in, struct expectation *expectation)
{
    struct ip_prefix prefix = {0};
    if (prefix_parse(peek(in, 0), &prefix)) {
        expectation->to = prefix.address;
        expectation->names_router = id_parse(peek(in, 0), &expectation->router);
        in->next++;
    } else {
        expectation->names_router = true;
        expectation->router = take_router(in);
    }
}

static struct expectation take_expectation(struct line_reader *in)
{
    in->usage = "A reaches B [via R] [avoiding R|LINK] [topology ID]";
    struct expectation expectation = {.from = take_router(in)};
    require_word(in, "reaches");
    take_destination(in, &expectation);
    for (bool has_topology = false;;) {
        if (!expectation.has_via && take_word(in, "via")) {
            expectation.has_via = true;
            expectation.via = take_router(in);
        } else if (!expectation.avoids && take_word(in, "avoiding")) {
            expectation.avoids = at_link(in) ? AVOID_LINK : AVOID_ROUTER;
            take_subject(in, at_link(in) ? PART_LINK : PART_ROUTER, &expectation.avoided);
        } else if (!has_topology && take_word(in, "topology")) {
            has_topology = true;
            expectation.topology = take_topology(in);
        } else {
            return expectation;
        }
    }
}

/* But for case and punctuation, so that an option can be pasted with its dashes. */
static bool take_keyword(struct line_reader *in, const char *keyword)
{
    char *plain = pool_printf(in->session->pool, "%s", keyword), *dash = strchr(plain, '-');
    if (dash)
        memmove(dash, dash + 1, strlen(dash));
    if (!text_is_one_of(peek(in, 0), CHOICES(plain)))
        return false;
    in->keyword = keyword;
    in->next++;
    (void)(take_word(in, ",") || take_word(in, "="));
    return true;
}

static const char *unknown_keyword(const struct line_reader *in)
{
    struct suggestion suggestion = suggestion_for(peek(in, 0));
    for (size_t kind = 0; kind < EDIT_FORMS; kind++)
        suggestion_offer(&suggestion, edit_forms[kind].word);
    for (const char *const *word = CHOICES("step", "expect", "allow-lost"); *word; word++)
        suggestion_offer(&suggestion, *word);
    return pool_printf(in->session->pool,
                       "expected step, expect, allow-lost or a change such as set-cost, not '%s'%s",
                       peek(in, 0),
                       suggestion.found ? suggestion_hint(&suggestion, "")
                                        : "; 'ospfscope plan --help' lists them");
}

const char *plan_line_parse(const struct session *session, const char *text, struct plan_line *line)
{
    struct line_reader in = {.session = session, .words = split_words(session->pool, text)};
    if (take_keyword(&in, "expect")) {
        line->kind = PLAN_EXPECT;
        line->expectation = take_expectation(&in);
    } else if (take_keyword(&in, "allow-lost")) {
        line->kind = take_word(&in, "temporarily") ? PLAN_ALLOW_TEMPORARY : PLAN_ALLOW_LOST;
        in.usage = "PREFIX|temporarily";
        if (line->kind == PLAN_ALLOW_LOST)
            take_prefix(&in, &line->allowed);
    } else {
        size_t kind = 0;
        while (kind < EDIT_FORMS && !take_keyword(&in, edit_forms[kind].word))
            kind++;
        if (kind == EDIT_FORMS)
            return unknown_keyword(&in);
        line->kind = PLAN_EDIT;
        line->edit = take_edit(&in, (enum edit_kind)kind);
    }
    if (in.next < in.words.count)
        expected(&in, "the end of the line");
    bool is_unselected = line->kind == PLAN_EDIT && edit_is_unselected(session, &line->edit);
    return in.unknown_id && !is_unselected ? in.unknown_id : in.error;
}
