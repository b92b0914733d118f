/* Keeps what the reader of printouts finds, by process. */
#include <strings.h>

#include "libparse/base/address.h"
#include "libspf/bounds.h"
#include "libspf/printed/printouts.h"
#include "libspf/words.h"

/* Ids for areas that have only a name, from 255.255.255.0 down. */
#define FIRST_SPARE_AREA 0xFFFFFF00U

static bool is_same_process(const struct printed_process *process,
                            const struct printout_place *place, uint32_t file, bool latest)
{
    const struct printout_place *known = &process->place;
    if (known->version != place->version || known->instance != place->instance ||
        strcmp(known->process, place->process) != 0 || strcmp(known->vrf, place->vrf) != 0)
        return false;
    if (known->has_router && place->has_router)
        return known->router == place->router;
    /* Some forms show the router's id only at its own first LSA. */
    return strcmp(known->host, place->host) == 0 &&
           (*place->host || (latest && process->first_line.file == file));
}

static struct printed_process *
add_process(struct printouts *printouts, const struct printout_place *place, struct frame_ref line)
{
    if (printouts->processes.count == LIMIT_PRINTED_PROCESSES)
        pool_refuse(printouts->pool, "the printouts are of more than %d OSPF processes",
                    LIMIT_PRINTED_PROCESSES);
    struct printed_process *process = POOL_NEW(printouts->pool, struct printed_process);
    *process = (struct printed_process){.place = *place, .first_line = line};
    VEC_PUSH(printouts->pool, printouts->processes, process);
    return process;
}

static struct printed_process *process_of(struct printouts *printouts,
                                          const struct printout_place *place, struct frame_ref line)
{
    struct printed_process *process = printouts->latest;
    printouts->events++;
    if (process && !is_same_process(process, place, line.file, true))
        process = NULL;
    for (size_t i = 0; !process && i < printouts->processes.count; i++)
        if (is_same_process(printouts->processes.at[i], place, line.file, false))
            process = printouts->processes.at[i];
    if (!process)
        process = add_process(printouts, place, line);
    if (place->has_router) {
        process->place.has_router = true;
        process->place.router = place->router;
    }
    if (*place->host)
        process->place.host = place->host;
    return printouts->latest = process;
}

static void count_in(struct printed_tally *tally, struct frame_ref line)
{
    if (!tally->count++)
        tally->first = line;
}

/* "backbone" is area 0, and "area7" or "area-0.0.0.7" is area 7. */
static uint32_t guess_area(const struct printouts *printouts, const char *name)
{
    uint32_t id = 0;
    if (strncasecmp(name, "backbone", strlen("backbone")) == 0)
        return 0;
    const char *digits = name + strcspn(name, "0123456789");
    bool is_version = digits > name && digits[-1] == 'v';
    bool is_number = *digits && strlen(digits) < 10 && !digits[strspn(digits, "0123456789")];
    if (is_number)
        id = (uint32_t)strtoul(digits, NULL, 10);
    bool found = !is_version && (is_number || id_parse(digits, &id));
    VEC_EACH (const struct printed_area_name, known, printouts->area_names)
        found = found && known->id != id;
    return found ? id : FIRST_SPARE_AREA - (uint32_t)printouts->area_names.count;
}

static uint32_t area_of_name(struct printouts *printouts, const char *name, struct frame_ref line)
{
    VEC_EACH (const struct printed_area_name, known, printouts->area_names)
        if (strcmp(known->name, name) == 0)
            return known->id;
    if (printouts->area_names.count == LIMIT_AREAS)
        pool_refuse(printouts->pool, "the printouts name more than %d areas", LIMIT_AREAS);
    uint32_t id = guess_area(printouts, name);
    VEC_PUSH(printouts->pool, printouts->area_names, (struct printed_area_name){name, id});
    report_problem(&printouts->reporter, PROBLEM_ASSUMPTION, line,
                   "the area '%.40s' is printed without its id, and is assumed to be area %s", name,
                   area_id_text(id).text);
    return id;
}

static void add_item(struct printouts *printouts, const struct printout_place *place,
                     struct printed_item item)
{
    struct printed_process *process = process_of(printouts, place, item.line);
    bool has_as_scope = item.header.type && lsa_scope(place->version, item.header.type) == SCOPE_AS;
    if (place->has_area)
        item.area = place->area;
    else if (*place->area_name)
        item.area = area_of_name(printouts, place->area_name, item.line);
    else if (item.form == PRINTED_BODY && !has_as_scope)
        count_in(&printouts->without_area, item.line);
    if (++printouts->item_count > LIMIT_PRINTED_ITEMS)
        pool_refuse(printouts->pool, "the printouts hold more than %d LSAs, repeats included",
                    LIMIT_PRINTED_ITEMS);
    process->forms[item.form]++;
    process->router_lsas +=
        item.form == PRINTED_BODY && printed_role(process, &item) == ROLE_ROUTER;
    VEC_PUSH(printouts->pool, process->items, item);
}

static void take_lsa(void *context, const struct printed_lsa *lsa)
{
    struct printouts *printouts = context;
    struct printed_item item = {
        .header = lsa_from_bytes(lsa->place.version, lsa->bytes, lsa->size).header,
        .line = lsa->line,
        .form = PRINTED_BODY,
        .checksum = (uint8_t)lsa->checksum,
        .bytes = pool_copy(printouts->pool, lsa->bytes, lsa->size),
    };
    item.header.length = (uint16_t)lsa->size;
    if (lsa->checksum == PRINTED_CHECKSUM_FAILS || lsa->checksum == PRINTED_CHECKSUM_UNPROVABLE)
        item.header.checksum = lsa->printed_checksum;
    if (lsa->metric_assumed)
        count_in(&printouts->assumed_metrics, lsa->line);
    add_item(printouts, &lsa->place, item);
    /* Vendors share their titles, so only an LSA's own lines may tell them apart. */
    printouts->latest->place.vendor = lsa->place.vendor;
}

static void take_name(void *context, uint32_t router, const char *name)
{
    struct printouts *printouts = context;
    struct printed_name *known = map_intern(&printouts->names, &router, NULL);
    if (!known->name)
        known->name = pool_printf(printouts->pool, "%s", name);
}

static void take_title(void *context, const struct printout_place *place, uint16_t type,
                       struct frame_ref line)
{
    add_item(context, place,
             (struct printed_item){.header.type = type, .line = line, .form = PRINTED_TITLE});
}

static void take_row(void *context, const struct printout_place *place,
                     const struct lsa_header *header, struct frame_ref line)
{
    add_item(context, place,
             (struct printed_item){.header = *header, .line = line, .form = PRINTED_ROW});
}

static void take_unread(void *context, const struct printout_place *place, const char *name,
                        struct frame_ref line)
{
    struct printouts *printouts = context;
    struct printed_process *process = process_of(printouts, place, line);
    size_t at = 0;
    while (at < process->unread.count && strcmp(process->unread.at[at].name, name) != 0)
        at++;
    if (at == process->unread.count)
        VEC_PUSH(printouts->pool, process->unread, (struct printed_tally){.name = name});
    count_in(&process->unread.at[at], line);
}

static void take_damage(void *context, const struct printout_place *place,
                        const struct lsa_header *header, struct frame_ref line, const char *cause)
{
    struct printouts *printouts = context;
    struct printed_item item = {.line = line, .form = PRINTED_CUT};
    if (header)
        item.header = *header;
    add_item(printouts, place, item);
    if (item.header.type && item.header.adv_router)
        report_problem(&printouts->reporter, PROBLEM_UNREADABLE_TEXT, line,
                       "the %s-LSA %s of %s is left out: %s",
                       lsa_kind_of_type(place->version, item.header.type)->name,
                       id_text(item.header.id).text, id_text(item.header.adv_router).text, cause);
    else
        report_problem(&printouts->reporter, PROBLEM_UNREADABLE_TEXT, line,
                       item.header.type ? "an LSA is left out: %s" : "LSAs may be missing: %s",
                       cause);
}

static bool read_text(void *context, struct line_reader *lines, uint32_t file)
{
    struct printouts *printouts = context;
    size_t events = printouts->events;
    if (!printouts->reader)
        printouts->reader = printout_reader_new(printouts->pool, &printouts->sink);
    printout_read(printouts->reader, lines, file);
    printouts->files += printouts->events > events;
    return printouts->events > events;
}

struct printouts *printouts_new(struct pool *pool, struct capture_options *options)
{
    struct printouts *printouts = POOL_NEW(pool, struct printouts);
    *printouts = (struct printouts){
        .pool = pool,
        .reporter = options->reporter,
        .sink = {.context = printouts,
                 .lsa = take_lsa,
                 .name = take_name,
                 .section = take_title,
                 .listed = take_row,
                 .unread = take_unread,
                 .damaged = take_damage},
        .names = MAP_OF(pool, struct printed_name, router),
        .unproven = MAP_OF(pool, struct unproven_lsa, key),
    };
    options->printout = read_text;
    options->printout_context = printouts;
    return printouts;
}

void printouts_end_text(struct printouts *printouts)
{
    if (printouts->reader)
        printout_finish(printouts->reader);
    printouts->reader = NULL;
    if (printouts->without_area.count)
        report_problem(&printouts->reporter, PROBLEM_ASSUMPTION, printouts->without_area.first,
                       "no heading gives the area of this LSA; all such LSAs (%zu) are assumed to "
                       "be in area 0",
                       printouts->without_area.count);
    if (printouts->assumed_metrics.count)
        report_problem(&printouts->reporter, PROBLEM_ASSUMPTION, printouts->assumed_metrics.first,
                       "this LSA is printed without the metrics of its prefixes; the metrics of "
                       "all such LSAs (%zu) are assumed, so costs may be wrong",
                       printouts->assumed_metrics.count);
}
