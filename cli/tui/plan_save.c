/* Writing the user's plan to a file, and the question before it would be lost. */
#include "cli/tui/keys.h"
#include "cli/tui/plan_verdicts.h"
#include "cli/tui/save.h"

static const char *write_plan(struct browser *browser, struct pool *pool, FILE *file,
                              const char *path)
{
    const struct draft *draft = browser->state->draft;
    struct out *words = out_to_memory(pool, NULL);
    (void)path;
    (void)fputs(draft->text, file);
    out_text(words, "a plan of ");
    out_count(words, draft->plan.count, "step");
    return out_string(words);
}

static void note_saved(struct browser *browser, const char *path)
{
    struct browse_state *state = browser->state;
    state->plan_path = pool_printf(state->pool, "%s", path);
    state->plan_file = draft_new(state->pool, state->end->session, state->draft->text);
    state->planned_when_saved = state->planned_edits;
    browser->pages[VIEW_PLAN].panes[0]->stale = true;
    warn_of_refused_line(browser);
}

void save_plan(struct browser *browser, size_t which)
{
    static const struct saving saving = {
        {.prompt = "Save the plan as: ", .typed = save_as}, write_plan, note_saved};
    (void)which;
    if (browser->state->draft->plan.count)
        save_ask(browser, &saving);
    else
        browser_say(browser, "There is no plan to save: e, x and c add to one");
}

static bool take_quit(struct browser *browser, const char *text)
{
    browser->quits = *text && strchr("yYq", *text);
    if (*text == 'W')
        save_plan(browser, 0);
    return true;
}

void quit_browser(struct browser *browser, size_t which)
{
    static const struct question question = {
        .prompt = "The plan is not saved. Quit? (y/n, or W to save it) ", .typed = take_quit};
    const struct browse_state *state = browser->state;
    (void)which;
    if (state->draft->last_planned > state->planned_when_saved && state->draft->plan.count &&
        !state_plan_is_saved(state))
        dialog_ask(browser, &question, (struct typing){.takes_one_key = true});
    else
        browser->quits = true;
}
