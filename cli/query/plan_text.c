/* Writes the lines of a plan. */
#include <ctype.h>
#include <strings.h>

#include "cli/query/plan_file.h"
#include "libspf/words.h"

/* Whether the reader would take the name as one word, and for this router alone. */
static bool reads_back(const struct out *out, const char *name)
{
    struct ip_address address;
    for (const char *at = name; *at; at++)
        if (!isalnum((unsigned char)*at) && !strchr("-_.", *at))
            return false;
    struct pool *pool = pool_new(out->pool);
    size_t count = 0;
    (void)names_match(pool, out->names, name, &count);
    pool_free(pool);
    return count == 1 && !address_parse(name, &address) && strcasecmp(name, "area") != 0;
}

static void write_router(struct out *out, const char *lead, uint32_t router)
{
    const char *name = router_name(out, router);
    out_text(out, lead);
    if (name && reads_back(out, name))
        out_text(out, name);
    else
        out_id(out, router);
}

static void write_link(struct out *out, const struct edit *edit)
{
    bool by_prefix = edit->prefix.address.family != FAMILY_NONE;
    if (!by_prefix || edit->kind == EDIT_SET_COST) {
        write_router(out, "", edit->router);
        out_char(out, ',');
    }
    if (by_prefix)
        out_prefix(out, &edit->prefix);
    else
        write_router(out, "", edit->neighbor);
}

static void write_edit(struct out *out, const struct edit *edit)
{
    const struct edit_form *form = &edit_forms[edit->kind];
    unsigned parts = form->required | form->optional;
    out_text(out, form->word);
    if (parts & PART_ID) {
        out_printf(out, " %u", edit->topology);
    } else if (parts & PART_SRLG) {
        out_printf(out, " %u", edit->srlg);
    } else if (parts & PART_ROUTER || (parts & PART_SCOPE && edit->scope != IN_AREA)) {
        write_router(out, " ", edit->router);
    } else if (!(parts & PART_SCOPE)) {
        out_char(out, ' ');
        write_link(out, edit);
    }
    if (parts & PART_COST && edit->cost)
        out_printf(out, "=%u", edit->cost);
    if (edit->one_interface)
        out_printf(out, " interface %s",
                   (edit->interface_id < IF_INDEX_LIMIT ? number_text(edit->interface_id)
                                                        : id_text(edit->interface_id))
                       .text);
    if (edit->scope == IN_AREA)
        out_printf(out, " area %s", area_id_text(edit->area).text);
    if (form->required & PART_TOPOLOGY || (parts & PART_TOPOLOGY && edit->one_topology))
        out_printf(out, " topology %u", edit->topology);
    if (edit->version)
        out_printf(out, " ospf %u", edit->version);
    if (edit->one_instance)
        out_printf(out, " instance %u", edit->instance);
}

static void write_expectation(struct out *out, const struct expectation *expectation)
{
    write_router(out, "expect ", expectation->from);
    out_text(out, " reaches ");
    if (expectation->to.family != FAMILY_NONE)
        out_address(out, &expectation->to);
    else
        write_router(out, "", expectation->router);
    if (expectation->has_via)
        write_router(out, " via ", expectation->via);
    out_text(out, expectation->avoids ? " avoiding " : "");
    if (expectation->avoids == AVOID_ROUTER)
        write_router(out, "", expectation->avoided.router);
    else if (expectation->avoids == AVOID_LINK)
        write_link(out, &expectation->avoided);
    if (expectation->topology)
        out_printf(out, " topology %u", expectation->topology);
}

void out_plan_line(struct out *out, const struct plan_line *line)
{
    if (line->kind == PLAN_EDIT) {
        write_edit(out, &line->edit);
    } else if (line->kind == PLAN_EXPECT) {
        write_expectation(out, &line->expectation);
    } else if (line->kind == PLAN_ALLOW_TEMPORARY) {
        out_text(out, "allow-lost temporarily");
    } else {
        out_text(out, "allow-lost ");
        out_prefix(out, &line->allowed);
    }
}

void out_plan(struct out *out, const struct plan *plan)
{
    VEC_EACH (const struct plan_step, step, *plan) {
        out_text(out, *step->title ? "step " : "step");
        out_untrusted(out, step->title);
        out_char(out, '\n');
        VEC_EACH (const struct plan_line, line, step->lines) {
            out_text(out, "  ");
            out_plan_line(out, line);
            out_char(out, '\n');
        }
    }
}
