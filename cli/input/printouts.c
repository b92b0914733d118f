#include "cli/input/printouts.h"

#include "cli/message.h"
#include "cli/output/out.h"

enum { NAMED_PROCESSES = 4 };

static const char *printer_text(struct pool *pool, const struct printout_place *place)
{
    if (*place->host || !place->has_router)
        return place->host;
    return pool_printf(pool, "%s", id_text(place->router).text);
}

const char *process_text(struct pool *pool, const struct printed_process *process)
{
    const struct printout_place *place = &process->place;
    const char *printer = printer_text(pool, place);
    return pool_printf(pool, "OSPFv%u%s%s%s%s%s%s", place->version,
                       *place->process ? " process " : "", place->process,
                       *place->vrf ? " in VRF " : "", place->vrf, *printer ? " of " : "", printer);
}

const char *process_options_text(struct pool *pool, const struct printouts *printouts,
                                 const struct printed_process *process)
{
    const struct printout_place *place = &process->place;
    bool id_shared = !*place->process, vrf_shared = false, both_shared = false;
    for (size_t i = 0; i < printouts->processes.count; i++) {
        const struct printed_process *other = printouts->processes.at[i];
        if (other->network == process->network || other->place.version != place->version)
            continue;
        bool same_id = strcmp(other->place.process, place->process) == 0;
        bool same_vrf = strcmp(other->place.vrf, place->vrf) == 0;
        id_shared |= same_id;
        vrf_shared |= same_vrf;
        both_shared |= same_vrf && (same_id || !*place->process);
    }
    const char *vrf = *place->vrf ? place->vrf : "default", *printer = printer_text(pool, place);
    if (!id_shared)
        return pool_printf(pool, "--process %s", place->process);
    if (!vrf_shared)
        return pool_printf(pool, "--vrf %s", vrf);
    if (!both_shared)
        return pool_printf(pool, "--process %s --vrf %s", place->process, vrf);
    if (!*printer)
        return "only its file";
    return pool_printf(pool, "--process %s%s%s --vrf %s", printer, *place->process ? ":" : "",
                       place->process, vrf);
}

static bool has_content(const struct printed_process *process)
{
    return process->items.count > process->forms[PRINTED_TITLE];
}

/* One process of each network, with the options that choose it. */
static const char *networks_text(const struct printouts *printouts, bool only_left_out)
{
    struct pool *pool = printouts->pool;
    struct out *text = out_to_memory(pool, NULL);
    bool *named = POOL_ARRAY(pool, bool, printouts->processes.count);
    size_t count = 0;
    for (size_t i = 0; i < printouts->processes.count; i++) {
        const struct printed_process *process = printouts->processes.at[i];
        if (named[process->network] ||
            (only_left_out && (process->used || !process->matches || !has_content(process))))
            continue;
        named[process->network] = true;
        if (count++ < NAMED_PROCESSES)
            out_printf(text, "%s%s (%s)", count > 1 ? ", " : "", process_text(pool, process),
                       process_options_text(pool, printouts, process));
    }
    if (count > NAMED_PROCESSES)
        out_printf(text, " and %zu more, which 'ospfscope summary' lists", count - NAMED_PROCESSES);
    return out_string(text);
}

void choose_processes(struct printouts *printouts, const struct invocation *invocation,
                      const struct input_selection *selection)
{
    struct process_choice choice = {.version = selection->version,
                                    .process = option_text(invocation, "process"),
                                    .vrf = option_text(invocation, "vrf")};
    choice.merges = choice.process && strcmp(choice.process, "all") == 0;
    if (choice.merges)
        choice.process = NULL;
    printouts_choose(printouts, &choice);
    bool matched = false;
    for (size_t i = 0; i < printouts->processes.count; i++) {
        struct printed_process *process = printouts->processes.at[i];
        bool selected =
            selects_instance(selection, process->place.version, process->place.instance);
        matched |= process->used;
        process->used &= selected;
        process->matches &= selected;
    }
    if (!printouts->files && (choice.process || choice.vrf) && !option_flag(invocation, "baseline"))
        say_note("--process and --vrf apply only to printouts, and have no effect on a capture");
    if (printouts->processes.count && !matched && (choice.process || choice.vrf))
        die("no printed process matches --process and --vrf; there is %s",
            networks_text(printouts, false));
}

/* Routers of two areas may have no LSA in common, while two VRFs are surely two networks. */
static bool may_be_one_network(const struct printouts *printouts)
{
    const struct printout_place *used[2] = {0};
    for (size_t i = 0; i < printouts->processes.count; i++)
        if (printouts->processes.at[i]->used)
            used[printouts->processes.at[i]->place.version == 3] =
                &printouts->processes.at[i]->place;
    for (size_t i = 0; i < printouts->processes.count; i++) {
        const struct printed_process *process = printouts->processes.at[i];
        const struct printout_place *place = &process->place, *other = used[place->version == 3];
        if (process->matches && !process->used && other &&
            (strcmp(place->vrf, other->vrf) != 0 ||
             (*place->host && !strcmp(place->host, other->host))))
            return false;
    }
    return true;
}

void warn_of_unused_processes(const struct printouts *printouts)
{
    const char *left_out = networks_text(printouts, true);
    if (*left_out)
        say_warning(
            "the printouts hold unrelated networks, and only one is used; left out: %s%s", left_out,
            may_be_one_network(printouts) ? ". If they are parts of one network, give --process all"
                                          : "");
}

const char *unread_types_text(struct pool *pool, const struct printouts *printouts)
{
    VEC(struct printed_tally) totals = {0};
    for (size_t i = 0; i < printouts->processes.count; i++) {
        const struct printed_process *process = printouts->processes.at[i];
        for (size_t j = 0; process->used && j < process->unread.count; j++) {
            const struct printed_tally *type = &process->unread.at[j];
            size_t at = 0;
            while (at < totals.count && strcmp(totals.at[at].name, type->name) != 0)
                at++;
            if (at == totals.count)
                VEC_PUSH(pool, totals, *type);
            else
                totals.at[at].count += type->count;
        }
    }
    struct out *text = out_to_memory(pool, NULL);
    VEC_EACH (const struct printed_tally, total, totals)
        out_printf(text, "%s%zu %s", out_size(text) ? ", " : "", total->count, total->name);
    return out_string(text);
}

void note_unread_types(const struct printouts *printouts)
{
    const char *types = unread_types_text(printouts->pool, printouts);
    if (*types)
        say_note("LSAs of these types are in the printout, but are not supported: %s", types);
}

static bool is_first_of_vendor(const struct printouts *printouts, size_t position)
{
    const struct printout_place *place = &printouts->processes.at[position]->place;
    for (size_t i = 0; i < position; i++) {
        const struct printed_process *other = printouts->processes.at[i];
        if (other->used && other->place.vendor == place->vendor &&
            other->place.version == place->version)
            return false;
    }
    return true;
}

void note_printing_commands(const struct printouts *printouts, uint8_t version)
{
    for (size_t i = 0; i < printouts->processes.count; i++) {
        const struct printout_place *place = &printouts->processes.at[i]->place;
        if (!printouts->processes.at[i]->used || (version && version != place->version) ||
            !place->vendor || !is_first_of_vendor(printouts, i))
            continue;
        const char *line =
            place->version == 2 ? place->vendor->commands_v2 : place->vendor->commands_v3;
        if (line)
            say_note("on %s, these commands print the whole OSPFv%u database:", place->vendor->name,
                     place->version);
        while (line && *line) {
            int length = (int)strcspn(line, "\n");
            say_note("    %.*s", length, line);
            line += length + (line[length] != '\0');
        }
    }
}
