#include "cli/answers/audit_page.h"

#include "cli/answers/doubt.h"
#include "cli/answers/labels.h"
#include "cli/answers/topology_changes.h"
#include "libspf/words.h"

enum { INDENT = 2, ROUTERS_NAMED = 6 };

struct audit_page {
    struct pool *pool;
    struct out *out;
    const struct area_audit *audit;
    size_t most_rows;
};

static void write_names(struct out *out, const uint32_t *routers, size_t count)
{
    for (size_t i = 0; i < count && i < ROUTERS_NAMED; i++) {
        out_text(out, list_joint(i, count));
        out_router(out, routers[i]);
    }
    if (count > ROUTERS_NAMED)
        out_printf(out, " and %zu more", count - ROUTERS_NAMED);
}

static void write_blockers(struct out *out, const struct area_audit *audit, enum blocking blocking)
{
    VEC(uint32_t) routers = {0};
    bool in_mode = false;
    VEC_EACH (const struct audit_router, router, audit->routers) {
        if (router->blocking != blocking)
            continue;
        VEC_PUSH(out->pool, routers, router->id);
        in_mode = router->in_mode;
    }
    if (!routers.count)
        return;
    out_char(out, ' ');
    write_names(out, routers.at, routers.count);
    if (blocking == BLOCKS_BY_CAPABILITY)
        out_printf(out, " %s no MT capability.", routers.count == 1 ? "shows" : "show");
    else
        out_printf(out, " %s exclusion mode %s, unlike the other routers.",
                   routers.count == 1 ? "has" : "have", in_mode ? "on" : "off");
}

/* One sentence: whether the area is ready, and why not. The pool owns it; it is untrusted. */
static const char *audit_verdict(struct pool *pool, const struct out *out,
                                 const struct area_audit *audit)
{
    struct out *line = out_to_memory(pool, out);
    const char *mode = mode_name(audit->model);
    size_t outside = 0;
    VEC_EACH (const struct audit_router, router, audit->routers)
        outside += router->outside_default;
    size_t islands =
        audit->topologies.count && !audit->topologies.at->id ? audit->topologies.at->islands : 1;
    line->color = false;
    if (audit->stage == STAGE_NON_MT) {
        out_printf(line, "Not ready for %s: no router shows MT capability.", mode);
    } else if (!audit->ready) {
        out_printf(line, "Not ready for %s.", mode);
        write_blockers(line, audit, BLOCKS_BY_CAPABILITY);
        write_blockers(line, audit, BLOCKS_BY_MODE);
    } else if (audit->in_mode == audit->routers.count) {
        out_printf(line, "%s router has %s%s.",
                   outside || islands > 1 ? "Every" : "The migration is complete: every", mode,
                   audit->model->version == 2 ? " on" : "");
    } else {
        out_printf(line, "Ready for %s: every router shows MT capability", mode);
        if (audit->in_mode)
            out_printf(line, ", and %zu of the %zu switched already.", audit->in_mode,
                       audit->routers.count);
        else
            out_text(line, ", and none has switched yet.");
    }
    if (outside == audit->routers.count)
        out_text(line, " But the default topology is empty: no link is in it.");
    else if (outside)
        out_printf(line, " The default topology does not reach %zu of the %zu routers.", outside,
                   audit->routers.count);
    else if (islands > 1)
        out_printf(line, " The default topology is split into %zu islands.", islands);
    if (audit->doubt.reason)
        out_printf(line, " This is uncertain: %s",
                   doubt_text(line->pool, audit->model, audit->doubt));
    return out_string(line);
}

const char *audit_sign_words(const struct area_audit *audit, const struct audit_router *router)
{
    static const char *const words[] = {[SIGN_NONE] = "none shown",
                                        [SIGN_PLANNED] = "by the plan",
                                        [SIGN_ADJACENCY] = "adjacent in exclusion mode",
                                        [SIGN_OPTIONS] = "MT bit in router-LSA",
                                        [SIGN_LSAS] = "MT-ID metrics",
                                        [SIGN_HELLOS] = "MT bit in Hellos"};
    if (router->sign == SIGN_NONE && !router->has_lsa)
        return "no router-LSA";
    return router->sign == SIGN_LSAS && audit->model->version == 3 ? "MT-OSPFv3 LSAs"
                                                                   : words[router->sign];
}

static void write_heading(const struct audit_page *page, const char *heading)
{
    out_char(page->out, '\n');
    out_styled(page->out, STYLE_HEADING, heading);
    out_char(page->out, '\n');
}

static struct table *begin_table(const struct audit_page *page, const char *heading,
                                 const struct column *columns, size_t count)
{
    if (heading)
        write_heading(page, heading);
    struct table *table = table_new(page->out, columns, count);
    table_indent(table, INDENT);
    return table;
}

static void end_table(const struct audit_page *page, struct table *table, size_t total)
{
    size_t rows = table_finish(table);
    if (rows < total)
        out_printf(page->out, "  and %zu more; -v lists all\n", total - rows);
}

static void write_router(const struct audit_page *page, struct table *table,
                         const struct audit_router *router)
{
    const struct area_audit *audit = page->audit;
    cell_style(table, router->blocking ? STYLE_WARNING : STYLE_NAME);
    cell_router(table, router->id);
    cell_text(table, audit_sign_words(audit, router));
    cell_text(table, router->frame.number ? number_text(router->frame.number).text : NULL);
    cell_style(table, router->blocking == BLOCKS_BY_MODE ? STYLE_WARNING : STYLE_PLAIN);
    cell_text(table, router->in_mode == (audit->model->version == 2) ? "on" : "off");
    for (size_t i = 0; i < audit->topologies.count; i++) {
        const struct membership *membership = &router->memberships[i];
        cell_text(table, membership->presence ? number_text(membership->links).text : "-");
    }
    table_end_row(table);
}

/* Blockers come first, so that a long list that is cut still has them. */
static void write_routers(const struct audit_page *page)
{
    enum { FIXED = 4 };
    const struct area_audit *audit = page->audit;
    struct column columns[FIXED + TOPOLOGIES] = {
        {"router", "Router", 0},
        {"capability", "MT capability", 0},
        {"frame", "Frame", COLUMN_RIGHT},
        {"mode", audit->model->version == 2 ? "Exclusion" : "Compatibility", 0}};
    for (size_t i = 0; i < audit->topologies.count; i++) {
        const char *heading = pool_printf(page->pool, "MT %u", audit->topologies.at[i].id);
        columns[FIXED + i] = (struct column){heading, heading, COLUMN_RIGHT};
    }
    struct table *table = begin_table(page, "Routers, and their links in each topology", columns,
                                      FIXED + audit->topologies.count);
    size_t rows = 0;
    for (int blockers = 1; blockers >= 0; blockers--)
        VEC_EACH (const struct audit_router, router, audit->routers)
            if ((router->blocking != BLOCKS_NOTHING) == blockers && rows++ < page->most_rows)
                write_router(page, table, router);
    end_table(page, table, audit->routers.count);
}

static void write_topologies(const struct audit_page *page)
{
    static const struct column columns[] = {
        {"topology", "Topology", 0},          {"routers", "Routers", COLUMN_RIGHT},
        {"links", "Links", COLUMN_RIGHT},     {"prefixes", "Prefixes", COLUMN_RIGHT},
        {"islands", "Islands", COLUMN_RIGHT}, {"reach", "Other areas", 0},
    };
    static const char *const reaches[] = {[REACH_ABSENT] = NULL,
                                          [REACH_LOCAL] = "in none",
                                          [REACH_JOINED] = "reached",
                                          [REACH_CUT] = "not reached",
                                          [REACH_UNKNOWN] = "cannot tell"};
    const struct area_audit *audit = page->audit;
    struct table *table = begin_table(page, "Coverage", columns, COUNT_OF(columns));
    VEC_EACH (const struct audit_topology, topology, audit->topologies) {
        cell_text(table, topology_text(audit->model, topology->id).text);
        cell_text(table,
                  pool_printf(page->pool, "%zu of %zu", topology->routers, audit->routers.count));
        cell_number(table, topology->links);
        cell_number(table, topology->prefixes);
        cell_style(table, topology->islands > 1 ? STYLE_WARNING : STYLE_PLAIN);
        cell_number(table, topology->islands);
        cell_style(table, topology->reach == REACH_CUT ? STYLE_WARNING : STYLE_PLAIN);
        cell_text(table, audit->model->areas.count > 1 ? reaches[topology->reach] : NULL);
        table_end_row(table);
    }
    table_finish(table);
}

static void write_excluded_link(struct table *table, const struct excluded_link *excluded)
{
    const struct link *link = excluded->link;
    cell_router(table, link->router);
    cell_address(table, &link->ipv4);
    struct out *cell = cell_open(table);
    out_text(cell, excluded->lan                ? "the LAN of DR "
                   : link->type == LINK_VIRTUAL ? "virtual, "
                                                : "");
    out_router(cell, link->neighbor);
    cell_close(table);
    cell = cell_open(table);
    for (size_t i = 0; i < excluded->topologies.count; i++)
        out_printf(cell, "%s%u", i ? ", " : "", excluded->topologies.at[i]);
    out_text(cell, excluded->topologies.count ? "" : "none");
    cell_close(table);
    table_end_row(table);
}

static void write_excluded_links(const struct audit_page *page)
{
    static const struct column columns[] = {
        {"router", "From", 0}, {"address", "Address", 0}, {"to", "To", 0}, {"in", "Topologies", 0}};
    const struct area_audit *audit = page->audit;
    write_heading(page, "Links outside the default topology");
    struct table *table = begin_table(page, NULL, columns, COUNT_OF(columns));
    for (size_t i = 0; i < audit->excluded_links.count && i < page->most_rows; i++)
        write_excluded_link(table, &audit->excluded_links.at[i]);
    end_table(page, table, audit->excluded_links.count);
    if (!audit->excluded_links.count)
        out_paragraph(page->out, INDENT, "None.");
}

static void write_sentences(const struct audit_page *page, const char *heading,
                            const struct sentences *sentences)
{
    if (sentences->count)
        write_heading(page, heading);
    for (size_t i = 0; i < sentences->count; i++) {
        out_text(page->out, "  - ");
        out_wrapped(page->out, INDENT + 2, INDENT + 2, sentences->at[i]);
    }
}

static void write_migration_gist(const struct audit_page *page, const struct migration *migration)
{
    struct out *line = out_to_memory(page->pool, page->out);
    line->color = false;
    if (!migration->before)
        out_text(line, "The earlier capture does not have this area.");
    else if (migration->before->stage == page->audit->stage)
        out_text(line, "The stage is the same.");
    else
        out_printf(line, "The stage was %s.", stage_name(migration->before->stage));
    out_text(line, migration->joined.count ? " New: " : "");
    write_names(line, migration->joined.at, migration->joined.count);
    out_text(line, migration->joined.count ? "." : "");
    out_text(line, migration->left.count ? " Gone: " : "");
    write_names(line, migration->left.at, migration->left.count);
    out_text(line, migration->left.count ? "." : "");
    if (migration->before && migration->before->doubt.reason)
        out_printf(line, " The earlier state is uncertain: %s.",
                   doubt_cause(line->pool, migration->before->model, migration->before->doubt));
    out_paragraph(page->out, INDENT, out_string(line));
}

static void write_changed_destinations(const struct audit_page *page,
                                       const struct topology_change *change)
{
    if (!change->destinations.count)
        return;
    write_heading(page, pool_printf(page->pool, "Routes lost or moved in topology %u", change->id));
    struct table *table = changed_destinations_table(page->out, "Routers");
    for (size_t i = 0; i < change->destinations.count && i < page->most_rows; i++) {
        const struct changed_destination *destination = &change->destinations.at[i];
        write_changed_destination(table, destination,
                                  destination->key.kind == ROUTE_LOST ? STYLE_WARNING : STYLE_PLAIN,
                                  route_change_name(destination->key.kind));
    }
    end_table(page, table, change->destinations.count);
}

static void write_migration(const struct audit_page *page, const struct migration *migration)
{
    write_heading(page, "What the migration changed");
    write_migration_gist(page, migration);
    struct table *table = change_counts_table(page->out, "Routes lost");
    VEC_EACH (const struct topology_change, change, migration->topologies)
        write_change_counts(table, page->audit->model, change);
    table_finish(table);
    VEC_EACH (const struct topology_change, change, migration->topologies)
        write_changed_destinations(page, change);
}

static void write_area(struct out *out, const struct area_audit *audit,
                       const struct migration *migration, size_t most_rows, bool with_routers)
{
    struct audit_page page = {pool_new(out->pool), out, audit, most_rows};
    out_style(out, STYLE_HEADING);
    out_printf(out, "%s, %s: stage ", instance_text(audit->model).text,
               area_words(audit->area->id).text);
    out_styled(out, audit->ready ? STYLE_GOOD : STYLE_WARNING, stage_name(audit->stage));
    out_char(out, '\n');
    out_paragraph(out, INDENT, audit_verdict(page.pool, out, audit));
    if (with_routers)
        write_routers(&page);
    if (audit->area->nodes.count) {
        write_topologies(&page);
        write_excluded_links(&page);
    }
    if (migration)
        write_migration(&page, migration);
    write_sentences(&page, "Advice", &audit->advice);
    write_sentences(&page, "Impact of the switch", &audit->switch_cost);
    pool_free(page.pool);
}

void out_area_audit(struct out *out, const struct area_audit *audit,
                    const struct migration *migration, size_t most_rows)
{
    write_area(out, audit, migration, most_rows, true);
}

void out_area_verdict(struct out *out, const struct area_audit *audit,
                      const struct migration *migration, size_t most_rows)
{
    write_area(out, audit, migration, most_rows, false);
}
