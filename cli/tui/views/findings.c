/* Findings: what the checks found, the selected one in full, and its evidence. */
#include "cli/answers/doubt.h"
#include "cli/output/packet_line.h"
#include "cli/tui/browser.h"

static const struct finding *finding_at(const struct pane *pane, size_t row)
{
    return ((const struct finding *const *)pane->data)[row];
}

static bool is_shown(const struct browse_state *state, const struct finding *finding)
{
    return finding->version == state->version && finding->instance == state->instance &&
           (!finding->has_area || state_shows_area(state, finding->area)) &&
           (!finding->has_topology || state_shows_topology(state, finding->topology));
}

static void fill_findings(struct pane *pane)
{
    const struct findings *all = &state_diagnosis(pane_state(pane))->findings;
    struct findings shown = {0};
    for (size_t i = 0; i < all->count; i++) {
        if (!is_shown(pane_state(pane), all->at[i]))
            continue;
        VEC_PUSH(pane->pool, shown, all->at[i]);
        shown.counts[all->at[i]->severity]++;
    }
    pane->data = shown.at;
    pane->count = shown.count;
    pane->title->color = false;
    out_findings_tally(pane->title, &shown);
    pane->title->color = true;
    if (shown.count < all->count)
        out_printf(pane->title, "; %zu in other instances, areas or topologies",
                   all->count - shown.count);
    pane->when_empty = "The checks found nothing here.";
}

static void write_finding(const struct pane *pane, size_t row, struct out *out)
{
    const struct finding *finding = finding_at(pane, row);
    struct pool *scratch = pool_new(out->pool);
    out_styled(out, severity_style(finding->severity), severity_name(finding->severity));
    out_text(out, finding->doubt ? " " : "");
    out_row_doubt(out, finding->doubt != NULL);
    out_char(out, '\t');
    out_styled(out, STYLE_NAME, finding->check->code);
    out_char(out, '\t');
    out_untrusted(out, finding_words(scratch, finding, &(struct finding_setting){0}).headline);
    if (out->whole)
        out_whole_subjects(out, finding->has_area ? &finding->area : NULL, finding->routers.at,
                           finding->routers.count, &finding->prefix);
    pool_free(scratch);
}

static const char *explain_doubt(const struct pane *pane, size_t row, struct pool *pool)
{
    const struct finding *finding = row == NO_ROW ? NULL : finding_at(pane, row);
    if (finding && finding->lack.reason)
        return doubt_text(pool, finding->model, finding->lack);
    return finding && finding->doubt ? pool_printf(pool, "%s.", finding->doubt) : NULL;
}

static uint32_t first_router(const struct pane *pane, size_t row)
{
    const struct finding *finding = finding_at(pane, row);
    return finding->routers.count ? finding->routers.at[0] : 0;
}

static uint32_t first_frame(const struct pane *pane, size_t row)
{
    return finding_at(pane, row)->frames.at[0].number;
}

static struct row_key finding_key(const struct pane *pane, size_t row)
{
    const struct finding *finding = finding_at(pane, row);
    uint32_t last = finding->routers.count ? *VEC_LAST(finding->routers) : 0;
    struct row_key key = ROW_KEY((uint32_t)(uintptr_t)finding->check, finding->area,
                                 finding->topology, first_router(pane, row), last);
    memcpy(key.bytes + sizeof key.bytes - sizeof finding->prefix, &finding->prefix,
           sizeof finding->prefix);
    return key;
}

static void finding_target(const struct pane *pane, size_t row, struct target *target)
{
    *target = (struct target){.has_router = finding_at(pane, row)->routers.count > 0,
                              .router = first_router(pane, row),
                              .prefix = finding_at(pane, row)->prefix};
}

/* The evidence is the finding's frames, and then its routers. */
static void show_evidence(struct browser *browser, const struct finding *finding, size_t piece)
{
    if (piece < finding->frames.count) {
        show_frame(browser, finding->frames.at[piece]);
    } else if (piece - finding->frames.count < finding->routers.count) {
        if (finding->has_topology)
            browser->state->topology = finding->topology;
        browser_changed(browser);
        show_router(browser, finding->routers.at[piece - finding->frames.count]);
    } else {
        browser_say(browser, "This finding points at no frame and no router");
    }
}

static void enter_finding(struct pane *pane, size_t row)
{
    show_evidence(pane->browser, finding_at(pane, row), 0);
}

static const struct finding *selected_finding(const struct pane *pane)
{
    while (pane->parent)
        pane = pane->parent;
    return finding_at(pane, pane_row(pane));
}

static void fill_text(struct pane *pane)
{
    const struct finding *finding = selected_finding(pane);
    struct finding_words words =
        finding_words(pane->pool, finding, &state_diagnosis(pane_state(pane))->setting);
    out_text(pane->title, finding->check->code);
    out_paragraph(pane->text, 0, words.headline);
    out_char(pane->text, '\n');
    out_paragraph(pane->text, 0, words.body);
    out_paragraph(pane->text, 0, words.remedy);
    out_char(pane->text, '\n');
    out_paragraph(pane->text, 0, words.footnote);
}

static void fill_evidence(struct pane *pane)
{
    const struct finding *finding = selected_finding(pane);
    out_text(pane->title, "Evidence");
    pane->count = finding->frames.count + finding->routers.count;
}

static void write_evidence(const struct pane *pane, size_t row, struct out *out)
{
    const struct finding *finding = selected_finding(pane);
    const struct recording *recording = pane_state(pane)->recording;
    if (row >= finding->frames.count) {
        out_style(out, STYLE_NAME);
        out_router(out, finding->routers.at[row - finding->frames.count]);
        return;
    }
    size_t position = recording_find(recording, finding->frames.at[row]);
    out_printf(out, "%s %u", source_noun(&finding->frames.at[row]), finding->frames.at[row].number);
    if (source_is_baseline(finding->frames.at[row].kind)) {
        const char *const *paths = pane_state(pane)->end->session->input->problems.paths;
        out_text(out, " of ");
        out_untrusted(out, input_name(paths[finding->frames.at[row].file]));
    }
    if (position == SIZE_MAX)
        return;
    out_text(out, ", from ");
    out_router_brief(out, recording->packets.at[position].router);
}

static void enter_evidence(struct pane *pane, size_t row)
{
    show_evidence(pane->browser, selected_finding(pane), row);
}

static void command(const struct browser *browser, struct command_line *line)
{
    command_line_begin(line, "check");
    command_line_add_area(line);
    command_line_compare_topologies(line);
    if (browser->state->topology)
        command_line_add_topology(line);
}

static const struct sort_order orders[] = {
    {"severity", NULL}, {"router", first_router}, {"frame", first_frame}, {0}};

static const struct pane_type list = {.fill = fill_findings,
                                      .write = write_finding,
                                      .whole_headings =
                                          "Severity\tCode\tFinding\tArea\tRouters\tPrefix",
                                      .key = finding_key,
                                      .target = finding_target,
                                      .doubt = explain_doubt,
                                      .enter = enter_finding,
                                      .enter_does = "evidence",
                                      .orders = orders};
static const struct pane_type text = {.fill = fill_text};
static const struct pane_type evidence = {
    .fill = fill_evidence, .write = write_evidence, .enter = enter_evidence, .enter_does = "show"};

const struct view findings_view = {.name = "Findings",
                                   .needs = NEEDS_INSTANCE,
                                   .panes = {&list, &text, &evidence},
                                   .beside_from = 160,
                                   .narrow = {35, 60},
                                   .wide = {58, 65},
                                   .command = command};
