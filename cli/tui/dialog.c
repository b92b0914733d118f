/* A box with a list, a line to type on, or both. */
#include <stdio.h>

#include "cli/tui/browser.h"
#include "cli/tui/job.h"

enum { WIDEST_BOX = 100, MARGIN = 3, ROOM_FOR_MARGINS = 78, LEAST_ROWS = 3 };

static int box_width(const struct browser *browser)
{
    int width = browser->body.width - (browser->body.width >= ROOM_FOR_MARGINS ? 2 * MARGIN : 0);
    return width < WIDEST_BOX ? width : WIDEST_BOX;
}

void dialog_open(struct browser *browser, const struct question *question)
{
    struct dialog *dialog = &browser->dialog;
    *dialog = (struct dialog){
        .question = question, .pool = pool_new(browser->pool), .recalled = browser->answers.count};
    if (!question->list)
        return;
    dialog->pane = pane_new(dialog->pool, question->list, browser);
    dialog->pane->is_picker = true;
    dialog->pane->rect.width = box_width(browser) - 2;
    pane_fill(dialog->pane, browser->like);
}

static void dialog_close(struct browser *browser)
{
    pool_free(browser->dialog.pool);
    browser->dialog = (struct dialog){0};
}

static void set_input(struct browser *browser, const char *text)
{
    (void)snprintf(browser->dialog.input, INPUT_SIZE, "%s", text);
}

void dialog_ask(struct browser *browser, const struct question *question, struct typing typing)
{
    dialog_open(browser, question);
    browser->dialog.typing = typing;
    set_input(browser, typing.first_text ? typing.first_text : "");
}

/* A repeated answer moves to the end. */
static void remember(struct browser *browser, const struct question *question, const char *text)
{
    size_t kept = 0;
    VEC_EACH (const struct past_answer, past, browser->answers)
        if (past->question != question || strcmp(past->text, text) != 0)
            browser->answers.at[kept++] = *past;
    browser->answers.count = kept;
    VEC_PUSH(browser->pool, browser->answers,
             (struct past_answer){question, pool_printf(browser->pool, "%s", text)});
}

/* Below the latest answer is what was being typed. */
static void recall(struct browser *browser, bool earlier)
{
    struct dialog *dialog = &browser->dialog;
    const struct past_answer *answers = browser->answers.at;
    size_t count = browser->answers.count, at = dialog->recalled;
    if (at == count)
        memcpy(dialog->unfinished, dialog->input, INPUT_SIZE);
    do
        at = earlier ? at - 1 : at + 1;
    while (at < count && (answers[at].question != dialog->question ||
                          strcmp(answers[at].text, dialog->unfinished) == 0));
    if (at > count)
        return;
    dialog->recalled = at;
    set_input(browser, at < count ? answers[at].text : dialog->unfinished);
}

/* A row that the user has moved to counts for more than what was typed. */
static void answer(struct browser *browser)
{
    const struct question *question = browser->dialog.question;
    struct pane *pane = browser->dialog.pane;
    struct pool *pool = browser->dialog.pool;
    const char *text = pool_printf(pool, "%s", browser->dialog.input);
    bool by_text = question->typed && (!pane || !pane->cursor);
    if (pane) {
        jobs_hide_dialog();
        pane_finish_filter(pane);
    }
    if (browser->dialog.typing.remembers && *text)
        remember(browser, question, text);
    if (!by_text || !question->typed(browser, text)) {
        if (pane && pane_row(pane) != NO_ROW)
            pane->type->enter(pane, pane_row(pane));
        else if (question->expected)
            browser_say(browser, "'%s' is not %s", text, question->expected);
    }
    /* The answer may have led to another question. */
    if (browser->dialog.pool == pool)
        dialog_close(browser);
    else
        pool_free(pool);
}

static bool edit_input(char *input, int key)
{
    size_t size = strlen(input);
    if (key == CONTROL('u')) {
        size = 0;
    } else if (key == CONTROL('w')) {
        while (size && input[--size] == ' ')
            continue;
        while (size && input[size - 1] != ' ')
            size--;
    } else if (key == PRESS_BACKSPACE) {
        while (size && ((unsigned char)input[--size] & 0xC0) == 0x80)
            continue;
    } else if (key < ' ' || key >= PRESS_UP) {
        return false;
    } else if (size + 1 < INPUT_SIZE) {
        input[size++] = (char)key;
    }
    input[size] = '\0';
    return true;
}

bool dialog_take(struct browser *browser, int key)
{
    struct dialog *dialog = &browser->dialog;
    if (!dialog->question)
        return false;
    bool types = dialog->question->prompt != NULL;
    if (key == PRESS_ESCAPE && dialog->typing.edited)
        dialog->typing.edited(browser, "");
    if (key == PRESS_ESCAPE || (!types && (key == 'q' || key == '?' || key == PRESS_ENTER))) {
        dialog_close(browser);
        return true;
    }
    if (dialog->typing.remembers && (key == PRESS_UP || key == PRESS_DOWN))
        recall(browser, key == PRESS_UP);
    else if (key != PRESS_ENTER && (!types || !edit_input(dialog->input, key)))
        return false;
    if (key == PRESS_ENTER || dialog->typing.takes_one_key)
        answer(browser);
    else if (dialog->typing.edited)
        dialog->typing.edited(browser, dialog->input);
    else if (dialog->refills)
        pane_fill(dialog->pane, browser->like);
    else if (dialog->pane)
        pane_set_filter(dialog->pane, dialog->input, true, false);
    return true;
}

static void draw_edge(struct out *line, struct rect box, int y, const char *left, const char *right)
{
    out_clear(line);
    out_printf(line, STYLE_CODE_DIM "%s", left);
    for (int x = 2; x < box.width; x++)
        out_text(line, strcmp(left, "│") == 0 ? " " : "─");
    out_text(line, right);
    screen_text(box.x, y, box.width, out_string(line), (struct text_look){0});
}

/* The list's title is the top edge. Gives the line that is left to type on. */
static struct rect draw_box(const struct browser *browser, struct out *line)
{
    const struct dialog *dialog = &browser->dialog;
    struct pane *pane = dialog->pane;
    struct rect box = browser->body;
    box.width = box_width(browser);
    if (!pane->type->write && pane->rect.width != box.width - 2) {
        pane->rect.width = box.width - 2; /* text is wrapped as it is written */
        pane_fill(pane, browser->like);
    }
    int below = dialog->question->prompt ? 3 : 1;
    size_t wanted = (pane->count < LEAST_ROWS ? LEAST_ROWS : pane->count) + 1 +
                    (pane->headings != NULL) + (size_t)below;
    box.height = box.height > 0 && wanted < (size_t)box.height ? (int)wanted : box.height;
    box.x += (browser->body.width - box.width) / 2;
    box.y += (browser->body.height - box.height) / 3;
    int bottom = box.y + box.height - 1;
    for (int y = box.y + 1; y < bottom; y++)
        draw_edge(line, box, y, "│", "│");
    draw_edge(line, box, box.y, "╭", "╮");
    if (dialog->question->prompt)
        draw_edge(line, box, bottom - 2, "├", "┤");
    draw_edge(line, box, bottom, "╰", "╯");
    pane->rect = (struct rect){box.x + 1, box.y, box.width - 2, box.height - below};
    pane_draw(pane, true, NULL);
    return (struct rect){box.x + 2, bottom - 1, box.width - 3, 1};
}

void dialog_draw(struct browser *browser, int *x, int *y)
{
    const struct dialog *dialog = &browser->dialog;
    if (!dialog->question)
        return;
    struct pool *pool = pool_new(dialog->pool);
    struct out *line = out_to_memory(pool, browser->like);
    struct rect place = {0, browser->screen.height - 1, browser->screen.width, 1};
    if (dialog->pane)
        place = draw_box(browser, line);
    if (dialog->question->prompt) {
        out_clear(line);
        out_styled(line, STYLE_NAME, dialog->question->prompt);
        out_untrusted(line, dialog->input);
        int width = (int)text_width(line->start, out_size(line));
        int shift = width < place.width ? 0 : width - place.width + 1;
        screen_text(place.x, place.y, place.width, out_string(line),
                    (struct text_look){.shift = (size_t)shift});
        *x = place.x + width - shift;
        *y = place.y;
    }
    pool_free(pool);
}
