/* Audit: routers by topologies, with the blockers first, and the selected area's verdict. */
#include "cli/answers/audit_page.h"
#include "cli/answers/doubt.h"
#include "cli/query/gate.h"
#include "cli/tui/browser.h"
#include "libspf/words.h"

enum { LISTED_LINKS = 200 };

struct audit_row {
    const struct area_audit *area;
    const struct audit_router *router;
};

struct audit_rows {
    VEC(struct audit_row) all;
    struct topology_list topologies;
};

static const struct audit_row *row_at(const struct pane *pane, size_t row)
{
    return &((const struct audit_rows *)pane->data)->all.at[row];
}

static void fill_routers(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    const struct audit *audit = state_audit(pane_state(pane));
    struct audit_rows *rows = pane->data = POOL_NEW(pane->pool, struct audit_rows);
    struct out *headings = out_to_memory(pane->pool, NULL);
    size_t blockers = 0;
    for (int blocking = 1; blocking >= 0; blocking--) {
        blockers = rows->all.count;
        VEC_EACH (const struct area_audit, area, *audit)
            VEC_EACH (const struct audit_router, router, area->routers)
                if ((router->blocking != BLOCKS_NOTHING) == blocking &&
                    state_shows_area(state, area->area->id))
                    VEC_PUSH(pane->pool, rows->all, (struct audit_row){area, router});
    }
    rows->topologies = state_topologies(state);
    out_printf(headings, "\tArea\tRouter\tMT capability\t%s",
               state->version == 2 ? "Exclusion" : "Compatibility");
    for (size_t i = 0; i < rows->topologies.count; i++)
        out_printf(headings, i == rows->topologies.chosen ? "\t>[MT %u]" : "\t>MT %u",
                   rows->topologies.ids[i]);
    pane->headings = out_string(headings);
    pane->count = rows->all.count;
    pane->when_empty = "No router is known from a Hello or a router-LSA.";
    out_text(pane->title, "Links per router and topology; ");
    out_count(pane->title, blockers, "blocker");
}

static const struct membership *membership_in(const struct audit_row *row, unsigned topology)
{
    for (size_t i = 0; i < row->area->topologies.count; i++)
        if (row->area->topologies.at[i].id == topology && row->router->memberships[i].presence)
            return &row->router->memberships[i];
    return NULL;
}

static void write_router(const struct pane *pane, size_t position, struct out *out)
{
    const struct topology_list *topologies = &((const struct audit_rows *)pane->data)->topologies;
    const struct audit_row *row = row_at(pane, position);
    const struct model *model = row->area->model;
    out_styled(out, STYLE_WARNING, row->router->blocking ? "blocks" : "");
    out_text(out, row->router->blocking && row->area->doubt.reason ? " " : "");
    out_row_doubt(out, row->area->doubt.reason);
    out_printf(out, "\t%s\t", model->areas.count > 1 ? area_id_text(row->area->area->id).text : "");
    out_style(out, STYLE_NAME);
    out_router_brief(out, row->router->id);
    out_printf(out, "\t%s\t%s", audit_sign_words(row->area, row->router),
               row->router->in_mode == (model->version == 2) ? "on" : "off");
    for (size_t i = 0; i < topologies->count; i++) {
        const struct membership *membership = membership_in(row, topologies->ids[i]);
        out_char(out, '\t');
        out_styled(out,
                   !membership         ? STYLE_DIM
                   : membership->links ? STYLE_PLAIN
                                       : STYLE_WARNING,
                   membership ? number_text(membership->links).text : "-");
    }
}

static const char *explain_doubt(const struct pane *pane, size_t row, struct pool *pool)
{
    const struct area_audit *area = row == NO_ROW ? NULL : row_at(pane, row)->area;
    return area && area->doubt.reason ? doubt_text(pool, area->model, area->doubt) : NULL;
}

static struct row_key router_key(const struct pane *pane, size_t row)
{
    return ROW_KEY(row_at(pane, row)->area->area->id, row_at(pane, row)->router->id);
}

static void router_target(const struct pane *pane, size_t row, struct target *target)
{
    *target = (struct target){.has_router = true, .router = row_at(pane, row)->router->id};
}

static void enter_router(struct pane *pane, size_t row)
{
    show_router(pane->browser, row_at(pane, row)->router->id);
}

static uint32_t rank_by_router(const struct pane *pane, size_t row)
{
    return row_at(pane, row)->router->id;
}

static uint32_t rank_by_capability(const struct pane *pane, size_t row)
{
    return row_at(pane, row)->router->sign;
}

static uint32_t rank_by_links(const struct pane *pane, size_t row)
{
    const struct membership *membership =
        membership_in(row_at(pane, row), pane_state(pane)->topology);
    return membership ? membership->links + 1 : 0;
}

/* What `audit --before` warns of comes first, since it decides the exit status. */
static void write_comparison(struct pane *pane, const struct area_audit *area,
                             const struct migration *migration)
{
    const struct browse_state *state = pane_state(pane);
    const struct network *before = state_network_in(state, state->before);
    size_t lost = 0;
    VEC_EACH (const struct topology_change, change, migration->topologies)
        lost += change->routes[ROUTE_LOST];
    out_text(pane->title, ", against ");
    out_earlier(pane->title, state, EARLIER_BEFORE);
    out_text(pane->title, migration->before ? ": " : ", which lacks this area");
    if (migration->before) {
        out_count(pane->title, lost, "lost route");
        if (!area->doubt.reason)
            out_doubt_mark(pane->title, migration->before->doubt);
    }
    out_style(pane->text, STYLE_ERROR);
    (void)gate_passes_area(&(struct gate){.required = STAGES, .reasons = pane->text}, area,
                           migration, &state_diagnosis(pane_state(pane))->findings);
    out_style(pane->text, STYLE_PLAIN);
    for (size_t i = 0; before && i < before->model->areas.count; i++) {
        const struct area *old = &before->model->areas.at[i];
        if (old->nodes.count && !model_area(area->model, old->id))
            out_printf(pane->text, "Only the earlier capture has %s.\n", area_words(old->id).text);
    }
}

static void fill_area(struct pane *pane)
{
    const struct area_audit *area = row_at(pane->parent, pane_row(pane->parent))->area;
    out_text(pane->title, "Verdict");
    out_doubt_mark(pane->title, area->doubt);
    const struct migration *migration = state_migration(pane_state(pane), area);
    if (migration)
        write_comparison(pane, area, migration);
    out_area_verdict(pane->text, area, migration, LISTED_LINKS);
}

static void command(const struct browser *browser, struct command_line *line)
{
    (void)browser;
    command_line_begin(line, "audit");
    command_line_add_area(line);
}

static const struct sort_order orders[] = {
    {"blockers", NULL},
    {"router", rank_by_router},
    {"capability", rank_by_capability},
    {"links", rank_by_links},
    {0},
};

static const struct pane_type routers = {.fill = fill_routers,
                                         .write = write_router,
                                         .key = router_key,
                                         .target = router_target,
                                         .doubt = explain_doubt,
                                         .enter = enter_router,
                                         .enter_does = "links",
                                         .orders = orders};
static const struct pane_type area = {.fill = fill_area};

const struct view audit_view = {.name = "Audit",
                                .needs = NEEDS_INSTANCE,
                                .panes = {&routers, &area},
                                .beside_from = 160,
                                .narrow.first = 45,
                                .wide.first = 48,
                                .command = command};
