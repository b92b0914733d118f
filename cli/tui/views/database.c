/* Database: the live LSAs, the selected one's versions, and that version's fields. */
#include "cli/tui/views/database.h"

#include "cli/answers/inferred_lsa.h"
#include "cli/answers/lsa_gist.h"
#include "libspf/words.h"

static struct lsa_digest digest_of(const struct lsdb_instance *instance,
                                   const struct listed_lsa *listed, unsigned topology)
{
    struct lsa lsa = copy_lsa(listed->copy);
    return topology ? lsa_digest_in(&lsa, &instance->context, topology)
                    : lsa_digest(&lsa, &instance->context, NULL);
}

static bool is_shown(const struct browse_state *state, const struct lsdb_instance *instance,
                     const struct listed_lsa *listed)
{
    if (state->has_area && !lsa_is_in_area(instance, listed, state->area))
        return false;
    if (!state->topology)
        return true;
    struct lsa_digest digest = digest_of(instance, listed, state->topology);
    return lsa_serves_topology(listed, &digest, state->topology);
}

/* Only another time or file has other LSAs. */
static const struct lsdb_instance *earlier_instance(const struct pane *pane)
{
    const struct network_set *set = state_earlier_captured(pane_state(pane));
    const struct network *network = set ? state_network_in(pane_state(pane), set) : NULL;
    return network ? network->captured->instance : NULL;
}

static const struct lsa_copy *live_copy_in(const struct lsdb_instance *instance,
                                           const struct lsa_key *key)
{
    const struct lsdb_entry *entry = map_find(&instance->entries, key);
    return entry ? lsdb_live(instance, entry) : NULL;
}

/* "new", "changed", "absent" or "". A refresh is no change. */
static const char *change_of(const struct pane *pane, const struct listed_lsa *listed)
{
    const struct lsdb_instance *earlier = earlier_instance(pane);
    const struct lsa_copy *old = earlier ? live_copy_in(earlier, &listed->entry->key) : NULL;
    struct lsa lsa = copy_lsa(listed->copy);
    if (earlier && !live_copy_in(instance_of(pane), &listed->entry->key))
        return "absent";
    return !earlier ? "" : !old ? "new" : copy_says_same(old, &lsa) ? "" : "changed";
}

static bool lsa_changed(const struct pane *pane, size_t row)
{
    return *change_of(pane, lsa_at(pane, row));
}

/* Withdrawn, or lacking in the present input. They are listed as they were earlier. */
static struct listing list_absent(struct pane *pane)
{
    const struct lsdb_instance *earlier = earlier_instance(pane), *now = instance_of(pane);
    struct listing absent = {0};
    bool any = false;
    if (!earlier)
        return absent;
    MAP_EACH (const struct lsdb_entry, entry, &earlier->entries)
        any = any || (lsdb_live(earlier, entry) && !live_copy_in(now, &entry->key));
    if (!any)
        return absent;
    struct pool *scratch = pool_new(pane->pool);
    struct listing all = list_lsas(scratch, earlier);
    VEC_EACH (const struct listed_lsa, listed, all)
        if (!live_copy_in(now, &listed->entry->key) && is_shown(pane_state(pane), earlier, listed))
            VEC_PUSH(pane->pool, absent, *listed);
    pool_free(scratch);
    return absent;
}

static void write_title(struct pane *pane, size_t absent)
{
    const struct browse_state *state = pane_state(pane);
    size_t changed = 0;
    out_count(pane->title, pane->count - absent, "LSA");
    if (state->topology)
        out_printf(pane->title, " for topology %u", state->topology);
    pane->title_count_size = out_size(pane->title);
    out_text(pane->title, state->simulated ? ", as captured" : "");
    if (!earlier_instance(pane))
        return;
    for (size_t row = absent; row < pane->count; row++)
        changed += lsa_changed(pane, row);
    out_text(pane->title, ", against ");
    out_earlier(pane->title, state, state_earlier_kind(state));
    out_printf(pane->title, ": %zu new or changed", changed);
    if (absent)
        out_printf(pane->title, ", %zu absent", absent);
}

static void fill_lsas(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    const struct lsdb_instance *instance = instance_of(pane);
    struct listing absent = list_absent(pane);
    const struct listing *listing = state_listing(state);
    const struct listed_lsa **rows =
        POOL_ARRAY(pane->pool, const struct listed_lsa *, absent.count + listing->count);
    VEC_EACH (const struct listed_lsa, listed, absent)
        rows[pane->count++] = listed;
    VEC_EACH (const struct listed_lsa, listed, *listing)
        if (is_shown(state, instance, listed))
            rows[pane->count++] = listed;
    pane->data = rows;
    write_title(pane, absent.count);
    pane->headings = "\tArea\tType\tLink State ID\tRouter\t>Age\tContents";
    pane->when_empty = "There is no live LSA.";
}

static void write_lsa(const struct pane *pane, size_t row, struct out *out)
{
    const struct lsdb_instance *instance = instance_of(pane);
    const struct listed_lsa *listed = lsa_at(pane, row);
    const struct lsa_key *key = &listed->entry->key;
    struct lsa_digest digest = digest_of(instance, listed, pane_state(pane)->topology);
    const char *change = change_of(pane, listed);
    if (*change)
        out_styled(out, STYLE_WARNING, change);
    out_char(out, '\t');
    if (out->whole || map_count(&instance->areas) > 1)
        out_text(out, listed->scope == SCOPE_AS ? "AS" : area_id_text(key->area).text);
    const struct lsa_header *header = &listed->copy->header;
    out_printf(out, "\t%s\t%s\t", listed->kind->name,
               lsa_id_is_invented(instance->context.version, header) ? "" : id_text(key->id).text);
    out_style(out, STYLE_NAME);
    out_router_brief(out, key->adv_router);
    out_printf(out, "\t%s\t", lsa_is_inferred(header) ? "" : number_text(listed->age).text);
    out_lsa_gist(out, instance->context.version, listed, &digest);
    if (out->whole)
        out_lsa_members(out, listed, &instance->context, &digest);
}

static struct row_key lsa_key(const struct pane *pane, size_t row)
{
    return row_key_of(&lsa_at(pane, row)->entry->key, sizeof(struct lsa_key));
}

static void lsa_target(const struct pane *pane, size_t row, struct target *target)
{
    *target =
        (struct target){.has_router = true, .router = lsa_at(pane, row)->entry->key.adv_router};
}

static uint32_t rank_by_router(const struct pane *pane, size_t row)
{
    return lsa_at(pane, row)->entry->key.adv_router;
}

static uint32_t rank_by_age(const struct pane *pane, size_t row)
{
    return lsa_at(pane, row)->age;
}

/* Sequence numbers are signed (RFC 2328 12.1.6); the most reissued LSA comes first. */
static uint32_t rank_by_sequence(const struct pane *pane, size_t row)
{
    return lsa_at(pane, row)->copy->header.sequence ^ INT32_MAX;
}

static void command(const struct browser *browser, struct command_line *line)
{
    const struct page *page = &browser->pages[VIEW_DATABASE];
    command_line_begin(line, "lsdb");
    command_line_add_area(line);
    if (browser->state->topology)
        command_line_add_topology(line);
    if (!page->focus || pane_row(page->panes[0]) == NO_ROW)
        return;
    const struct lsa_key *key = &lsa_at(page->panes[0], pane_row(page->panes[0]))->entry->key;
    command_line_add(line, "verbose", NULL);
    command_line_add(line, "type", number_text(key->type).text);
    command_line_add(line, "id", id_text(key->id).text);
    command_line_add(line, "adv-router", id_text(key->adv_router).text);
}

static const struct sort_order orders[] = {
    {"type", NULL},
    {"router", rank_by_router},
    {"age", rank_by_age},
    {"sequence", rank_by_sequence},
    {0},
};

static const struct pane_type lsas = {.fill = fill_lsas,
                                      .write = write_lsa,
                                      .key = lsa_key,
                                      .target = lsa_target,
                                      .changed = lsa_changed,
                                      .enter_does = "versions",
                                      .orders = orders};

const struct view database_view = {.name = "Database",
                                   .needs = NEEDS_INSTANCE,
                                   .panes = {&lsas, &versions_pane, &lsa_fields_pane},
                                   .beside_from = 160,
                                   .narrow = {45, 46},
                                   .wide = {58, 20},
                                   .command = command};
