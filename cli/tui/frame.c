/* What is around the panes, and where they go. */
#include "cli/tui/browser.h"
#include "cli/tui/keys.h"
#include "cli/tui/no_packets.h"
#include "cli/tui/wrap.h"
#include "libspf/words.h"

enum { HEADER_LINES = 2, LONGEST_ROOT = 24, TIME_DECIMALS = 3 };

/* Cuts the first part off `rest`. Side by side, a column between the two is left for a rule. */
static struct rect split(struct rect *rest, int percent, bool side_by_side)
{
    struct rect first = *rest;
    if (side_by_side) {
        first.width = rest->width * percent / 100;
        rest->x += first.width + 1;
        rest->width -= first.width + 1;
    } else {
        first.height = rest->height * percent / 100;
        rest->y += first.height;
        rest->height -= first.height;
    }
    return first;
}

void frame_lay_out(struct browser *browser)
{
    struct page *page = browser_page(browser);
    struct rect screen = browser->screen = screen_size();
    int top = HEADER_LINES + has_plan_header(browser->state);
    struct rect rest = browser->body = (struct rect){0, top, screen.width, screen.height - top - 1};
    bool wide = screen.width >= page->view->beside_from;
    size_t count = browser_open_panes(browser);
    if (page->strip) {
        int lines = page->view->strip_lines;
        lines = page->zoomed || count < page->pane_count || rest.height < 3 * lines ? 0 : lines;
        page->strip->rect = (struct rect){0, top, screen.width, lines};
        rest.y += lines;
        rest.height -= lines;
    }
    for (size_t i = 0; i < count; i++) {
        struct pane *pane = page->panes[i];
        int first = wide ? page->view->wide.first : page->view->narrow.first;
        int second = wide ? page->view->wide.second : page->view->narrow.second;
        struct rect rect = i + 1 == count ? rest : split(&rest, i ? second : first, wide == !i);
        rect = page->zoomed && i == page->focus ? browser->body : rect;
        /* Text is wrapped as it is written. */
        pane->stale |= !pane->type->write && rect.width != pane->rect.width;
        pane->rect = rect;
    }
}

void frame_mark_hotspot(struct browser *browser, const struct out *line, int start, int y, int key)
{
    VEC_PUSH(browser->pool, browser->hotspots,
             (struct hotspot){{start, y, line_width(line) - start, 1}, key});
}

static void write_instance(struct out *out, const struct browse_state *state, bool spelled_out)
{
    if (!state->version)
        out_text(out, "no OSPF");
    else if (spelled_out || !state->instance)
        out_short(out, instance_id_text(state->version, state->instance));
    else
        out_printf(out, "OSPFv%u/%u", state->version, state->instance);
}

static void write_area(struct out *out, const struct browse_state *state, bool spelled_out)
{
    (void)spelled_out;
    out_text(out, state->has_area ? area_id_text(state->area).text : "all");
}

static void write_topology(struct out *out, const struct browse_state *state, bool spelled_out)
{
    const struct model *model = state_final_model(state);
    out_short(out, model && spelled_out ? topology_text(model, state->topology)
                                        : number_text(state->topology));
}

static void write_root(struct out *out, const struct browse_state *state, bool spelled_out)
{
    const char *name = router_name(out, state->root);
    if (!state->has_root)
        out_text(out, "none");
    else if (name && strlen(name) > LONGEST_ROOT)
        out_id(out, state->root);
    else
        (spelled_out ? out_router : out_router_brief)(out, state->root);
}

static void write_time(struct out *out, const struct browse_state *state, bool spelled_out)
{
    if (has_only_printouts(state)) {
        out_text(out, "none");
        return;
    }
    if (!state->time_option)
        out_text(out, spelled_out && state->cut.packets ? "end, " : "end");
    if (spelled_out && (state->time_option || state->cut.packets))
        out_time(out, state->time, TIME_DECIMALS);
    else if (state->time_option)
        out_short(out, clock_text(state->time, TIME_DECIMALS));
}

/* The first `spelled_out` items are spelled out. */
static void write_context(struct browser *browser, struct out *line, size_t spelled_out)
{
    static const struct {
        const char *label;
        int key;
        size_t rank; /* in being spelled out */
        void (*write)(struct out *out, const struct browse_state *state, bool spelled_out);
    } items[] = {
        {"", 'i', 1, write_instance},          {"area ", 'a', 0, write_area},
        {"topology ", 'm', 0, write_topology}, {"root ", 'r', 2, write_root},
        {"time ", '@', 3, write_time},
    };
    out_clear(line);
    browser->hotspots.count = 0;
    for (size_t i = 0; i < COUNT_OF(items); i++) {
        out_text(line, i ? "  " : " ");
        int start = line_width(line);
        out_text(line, items[i].label);
        out_style(line, STYLE_HEADING);
        items[i].write(line, browser->state, items[i].rank < spelled_out);
        out_style(line, STYLE_PLAIN);
        frame_mark_hotspot(browser, line, start, 0, items[i].key);
    }
}

static void draw_header(struct browser *browser, struct out *line)
{
    enum { ALL_ROOMY = 4 };
    int width = browser->screen.width;
    size_t spelled_out = ALL_ROOMY;
    do
        write_context(browser, line, spelled_out);
    while (line_width(line) > width && spelled_out--);
    screen_text(0, 0, width, out_string(line), (struct text_look){.emphasis = EMPHASIS_BAR});
    tabs_write(browser, line);
    screen_text(0, TABS_LINE, width, out_string(line), (struct text_look){0});
    if (!has_plan_header(browser->state))
        return;
    out_clear(line);
    out_plan_header(line, browser->state);
    screen_text(0, HEADER_LINES, width, out_string(line), (struct text_look){0});
}

static void draw_panes(struct browser *browser, struct pool *pool)
{
    const struct page *page = browser_page(browser);
    struct rect body = browser->body;
    if (browser_obstacle(browser))
        draw_wrapped(pool, (struct rect){1, body.y + 1, body.width - 1, body.height - 1},
                     browser_obstacle(browser));
    if (page->strip)
        pane_draw(page->strip, false, NULL);
    for (size_t i = 0; i < browser_open_panes(browser); i++) {
        struct rect rect = page->panes[i]->rect;
        if (page->zoomed && i != page->focus)
            continue;
        pane_draw(page->panes[i], i == page->focus && !browser->dialog.pane,
                  browser->highlights ? browser->needle : NULL);
        for (int y = 0; rect.x > 0 && y < rect.height; y++)
            screen_text(rect.x - 1, rect.y + y, 1,
                        y                                  ? STYLE_CODE_DIM "│"
                        : i == 2 && page->panes[1]->rect.x ? STYLE_CODE_DIM "├"
                                                           : STYLE_CODE_DIM "┬",
                        (struct text_look){0});
    }
}

static int hint_width(const struct hint *hint)
{
    return (int)(strlen(hint->label) + strlen(hint->does) + strlen("   "));
}

/* As many as fit, of which the last two are always there. */
static void draw_hints(struct browser *browser, struct out *line)
{
    struct hints hints = keys_hints(browser, line->pool);
    const struct hint *kept = VEC_LAST(hints) - 1;
    int y = browser->screen.height - 1;
    int room = browser->screen.width - hint_width(kept) - hint_width(kept + 1);
    out_clear(line);
    VEC_EACH (const struct hint, hint, hints) {
        int start = line_width(line);
        if (hint < kept && start + hint_width(hint) > room)
            continue;
        out_styled(line, STYLE_NAME, pool_printf(line->pool, " %s", hint->label));
        out_printf(line, " %s ", hint->does);
        frame_mark_hotspot(browser, line, start, y, hint->key);
    }
    screen_text(0, y, browser->screen.width, out_string(line), (struct text_look){0});
}

/* A long one takes more lines, with nothing beside it, so that it can be copied. */
static void draw_message(const struct browser *browser)
{
    struct rect screen = browser->screen;
    int lines = (line_width(browser->message) + screen.width - 1) / screen.width;
    for (int i = 0; i < lines; i++)
        screen_text(0, screen.height - lines + i, screen.width, out_string(browser->message),
                    (struct text_look){.emphasis = EMPHASIS_BAR,
                                       .shift = (size_t)(i * screen.width),
                                       .continues = true});
}

void frame_draw(struct browser *browser)
{
    struct pool *pool = pool_new(browser->pool);
    struct out *line = out_to_memory(pool, browser->like);
    int x = -1, y = 0;
    screen_erase();
    draw_header(browser, line);
    draw_panes(browser, pool);
    draw_hints(browser, line);
    dialog_draw(browser, &x, &y);
    if (browser->screen.width > 0)
        draw_message(browser);
    screen_show(x, y);
    pool_free(pool);
}
