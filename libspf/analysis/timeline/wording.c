/* An event in one line. */
#include <inttypes.h>

#include "libspf/analysis/timeline/stages.h"
#include "libspf/words.h"

enum { NAMED_ROUTERS = 4, NAMED_TOPOLOGIES = 4, NAMED_ATTRIBUTES = 5 };

struct event_text {
    const struct pending_event *pending;
    const struct event *event;
    const char *text;
};

static void say(struct event_text *line, const char *format, ...) PRINTF_LIKE(2, 3);

static void say(struct event_text *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *more = pool_vprintf(line->pending->pool, format, arguments);
    va_end(arguments);
    line->text = pool_printf(line->pending->pool, "%s%s", line->text, more);
}

static const char *who(const struct event_text *line, uint32_t router)
{
    const struct names *names = line->pending->ospf->instance->names;
    return pool_printf(line->pending->pool, "%s",
                       names_suffice(names, router) ? names_find(names, router)
                                                    : router_text(names, router).text);
}

static void say_count(struct event_text *line, uint64_t count, const char *one, const char *several)
{
    uint64_t unit = 1;
    while (count / unit >= 1000)
        unit *= 1000;
    say(line, "%" PRIu64, count / unit);
    while ((unit /= 1000))
        say(line, ",%03" PRIu64, count / unit % 1000);
    say(line, " %s", count == 1 ? one : several);
}

/* "a, b and c", of the event's routers from the one at `first`. */
static void say_routers(struct event_text *line, size_t first)
{
    size_t count = line->event->routers.count - first;
    size_t named = list_named(count, NAMED_ROUTERS);
    for (size_t i = 0; i < named; i++)
        say(line, "%s%s", list_joint(i, count), who(line, line->event->routers.at[first + i]));
    if (named < count)
        say(line, " and %zu more", count - named);
}

static void say_subnet(struct event_text *line, const char *lead, const struct ip_prefix *prefix)
{
    if (prefix->address.family != FAMILY_NONE)
        say(line, "%s%s", lead, prefix_text(prefix).text);
}

static void say_lan(struct event_text *line)
{
    const struct lan_state *lan = line->pending->lan;
    if (line->event->prefix.address.family != FAMILY_NONE)
        say_subnet(line, "", &line->event->prefix);
    else if (line->event->version == 2)
        say(line, "the LAN of %s", id_text(lan->key.id).text);
    else
        say(line, "the LAN of %s's interface %" PRIu32, who(line, lan->dr), lan->key.id);
}

static void say_database(struct event_text *line)
{
    const struct pending_event *pending = line->pending;
    if (pending->areas.count == 1)
        say(line, "area %s is first seen: ", area_id_text(pending->areas.at[0]).text);
    else
        say(line, "%zu areas are first seen: ", pending->areas.count);
    say_count(line, line->event->routers.count, "router, ", "routers, ");
    say_count(line, pending->lsas, "LSA", "LSAs");
    if (pending->two_way)
        say(line, ", as links came up");
}

static void say_lost(struct event_text *line)
{
    say(line, "%s", who(line, line->event->routers.at[0]));
    if (line->pending->basis != BASIS_CUT_OFF) {
        say(line, " is gone, and its router-LSA was removed");
        return;
    }
    say(line, " went silent, and was dropped by ");
    if (line->event->routers.count > 1)
        say_routers(line, 1);
    else
        say(line, "its neighbors");
}

static void say_arrival(struct event_text *line)
{
    static const char *const words[] = {[BASIS_LSAS] = "is new",
                                        [BASIS_RETURN] = "is back",
                                        [BASIS_SEQUENCE] =
                                            "restarted: its LSAs' sequence numbers were reset",
                                        [BASIS_GRACE] = "announced a graceful restart"};
    say(line, "%s %s", who(line, line->event->routers.at[0]), words[line->pending->basis]);
    if (line->event->kind == EVENT_ROUTER_UP && line->event->routers.count > 1) {
        say(line, ", adjacent to ");
        say_routers(line, 1);
    }
}

static void say_link(struct event_text *line)
{
    const struct pending_event *pending = line->pending;
    bool up = line->event->kind == EVENT_LINK_UP;
    if (pending->lan && (line->event->routers.count != 2 || pending->lan->routers.count != 2)) {
        say_routers(line, 0);
        say(line, up ? " joined " : " left ");
        say_lan(line);
        return;
    }
    say(line, "%s", pending->is_virtual ? "virtual link between " : "between ");
    say_routers(line, 0);
    say_subnet(line, " on ", &line->event->prefix);
    if (!pending->two_way && !pending->lan)
        say(line, ", reported only by %s", who(line, line->event->routers.at[0]));
}

static void say_election(struct event_text *line)
{
    const struct lan_state *lan = line->pending->lan, *former = line->pending->former;
    say(line, "%s is DR", lan->has_dr ? who(line, lan->dr) : id_text(lan->key.id).text);
    say_subnet(line, " on ", &line->event->prefix);
    if (former)
        say(line, ", in place of %s",
            former->has_dr ? who(line, former->dr) : id_text(former->key.id).text);
}

static void say_exclusion(struct event_text *line)
{
    say_routers(line, 0);
    say(line, " turned exclusion mode %s in area %s", line->pending->after ? "on" : "off",
        area_id_text(line->event->area).text);
}

static bool same_subject(const struct change *a, const struct change *b)
{
    return a->subject == b->subject && a->neighbor == b->neighbor &&
           !prefix_compare(&a->prefix, &b->prefix) && !prefix_compare(&a->source, &b->source);
}

static void say_subject(struct event_text *line, const struct change *change)
{
    static const char *const leads[] = {
        [SUBJECT_LINK] = "link to ",         [SUBJECT_VIRTUAL_LINK] = "virtual link to ",
        [SUBJECT_TRANSIT_LINK] = "link to ", [SUBJECT_PREFIX] = "",
        [SUBJECT_EXTERNAL] = "external ",    [SUBJECT_NSSA] = "NSSA external ",
        [SUBJECT_SUMMARY] = "summary ",      [SUBJECT_ASBR_SUMMARY] = "summary of ASBR "};
    bool to_router =
        change->subject <= SUBJECT_VIRTUAL_LINK || change->subject == SUBJECT_ASBR_SUMMARY;
    say(line, "%s%s", leads[change->subject], to_router ? who(line, change->neighbor) : "");
    say_subnet(line, to_router ? " on " : "", &change->prefix);
    if (!to_router && change->prefix.address.family == FAMILY_NONE)
        say(line, "a LAN");
    say_subnet(line, " from ", &change->source);
}

/* How many links and prefixes changed. A link's own subnet is not another. */
static size_t count_subjects(const struct event_text *line)
{
    struct map subnets =
        map_make(line->pending->pool, sizeof(struct ip_prefix), sizeof(struct ip_prefix));
    const struct change *last = NULL;
    size_t count = 0, unnamed = 0;
    VEC_EACH (const struct change, change, line->event->changes) {
        bool repeated = last && same_subject(last, change);
        last = change;
        if (repeated || (change->subject == SUBJECT_PREFIX && map_find(&subnets, &change->prefix)))
            continue;
        if (change->subject == SUBJECT_PREFIX && unnamed) {
            unnamed--;
            continue;
        }
        if (change->subject < SUBJECT_PREFIX)
            map_intern(&subnets, &change->prefix, NULL);
        unnamed +=
            change->subject == SUBJECT_LINK && line->event->version == 3 && !change->prefix.length;
        count++;
    }
    return count;
}

static void say_subjects(struct event_text *line)
{
    size_t count = count_subjects(line);
    say_subject(line, line->event->changes.at);
    if (count > 1)
        say(line, " and %zu more", count - 1);
}

/* Of all its changes. The default topology goes without saying unless it is the `point`. */
static void say_topologies(struct event_text *line, const char *lead, bool point)
{
    bool in[TOPOLOGIES] = {false};
    size_t count = 0, said = 0;
    VEC_EACH (const struct change, change, line->event->changes) {
        count += !in[change->topology];
        in[change->topology] = true;
    }
    if (count == 1 && in[0] && !point)
        return;
    if (count > NAMED_TOPOLOGIES) {
        say(line, "%s%zu topologies", lead, count);
        return;
    }
    say(line, "%s%s ", lead, count == 1 ? "topology" : "topologies");
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        if (!in[id])
            continue;
        say(line, "%s%u", list_joint(said++, count), id);
    }
}

static void say_membership(struct event_text *line)
{
    if (line->pending->two_way) {
        say(line, "the link between ");
        say_routers(line, 0);
        say_subnet(line, " on ", &line->event->changes.at->prefix);
    } else {
        say(line, "%s: ", who(line, line->event->routers.at[0]));
        say_subjects(line);
    }
    say_topologies(line, line->event->kind == EVENT_TOPOLOGY_JOIN ? " joined " : " left ", true);
}

static void say_cost(struct event_text *line)
{
    const struct change *first = line->event->changes.at;
    size_t count = count_subjects(line);
    say(line, "%s: ", who(line, first->router));
    say_subject(line, first);
    for (size_t i = 0; i < line->event->changes.count && i < NAMED_TOPOLOGIES; i++) {
        const struct change *change = &first[i];
        if (!same_subject(first, change))
            break;
        if (change->before == change->after)
            say(line, ", another metric type, forwarding address or tag");
        else
            say(line, ", %" PRIu32 " to %" PRIu32, change->before, change->after);
        if (change->topology)
            say(line, " in topology %u", change->topology);
    }
    if (count > 1)
        say(line, ", and %zu more", count - 1);
}

static void say_prefixes(struct event_text *line)
{
    bool aged_out = line->pending->aged_out;
    say(line, "%s%s ", who(line, line->event->routers.at[0]),
        aged_out                                  ? ":"
        : line->event->kind == EVENT_PREFIX_ADDED ? " added"
                                                  : " withdrew");
    say_subjects(line);
    if (aged_out)
        say(line, " aged out");
    say_topologies(line, " in ", false);
    if (line->event->changes.at->subject >= SUBJECT_SUMMARY)
        say(line, " in area %s", area_id_text(line->event->area).text);
}

static void say_role(struct event_text *line)
{
    static const struct {
        unsigned flag;
        const char *role;
    } roles[] = {
        {ROUTER_B, "an ABR"}, {ROUTER_E, "an ASBR"}, {ROUTER_H, "drained (no transit traffic)"}};
    const char *joint = "";
    say(line, "%s", who(line, line->event->routers.at[0]));
    for (size_t i = 0; i < COUNT_OF(roles); i++) {
        if (!((line->pending->before ^ line->pending->after) & roles[i].flag))
            continue;
        say(line, "%s is %s %s", joint, line->pending->after & roles[i].flag ? "now" : "no longer",
            roles[i].role);
        joint = " and";
    }
}

static void say_adjacency(struct event_text *line)
{
    say_routers(line, 0);
    say_subnet(line, " on ", &line->event->prefix);
    say(line, ": %s to %s", neighbor_state_name(line->pending->before),
        neighbor_state_name(line->pending->after));
    double seconds = (double)(line->event->settled - line->pending->down_since) / SECOND;
    if (line->pending->down_since && line->pending->after == NEIGHBOR_FULL)
        say(line, " again, after %.*f s", seconds < 1 ? 3 : 1, seconds);
}

static void say_update(struct event_text *line)
{
    static const char *const types[LSA_ROLES] = {[ROLE_ROUTER] = "router-LSA",
                                                 [ROLE_NETWORK] = "network-LSA",
                                                 [ROLE_INTER_AREA_PREFIX] = "summary-LSA",
                                                 [ROLE_INTER_AREA_ROUTER] = "ASBR-summary-LSA",
                                                 [ROLE_EXTERNAL] = "external LSA",
                                                 [ROLE_NSSA] = "NSSA-LSA",
                                                 [ROLE_LINK] = "link-LSA",
                                                 [ROLE_INTRA_AREA_PREFIX] = "prefix LSA"};
    const struct pending_event *pending = line->pending;
    enum lsa_role role = pending->updates.at->role;
    const char *type = types[role];
    VEC_EACH (const struct updated_lsa, lsa, pending->updates)
        type = lsa->role == role ? type : "LSA";
    say_routers(line, 0);
    say(line, pending->is_loss ? " flushed " : " changed or refreshed ");
    say_count(line, pending->updates.count, type, pool_printf(pending->pool, "%ss", type));
    if (pending->updates.count == 1 && line->event->changes.count && role != ROLE_ROUTER) {
        say(line, " (");
        say_subjects(line);
        say(line, ")");
    }
    say(line, "; earlier contents unknown");
}

/* Such as "link to core1 on 10.1.1.1", or "" if the change is about no link. */
static const char *link_words(const struct event_text *line, const struct attribute_link *link)
{
    struct event_text words = {line->pending, line->event, ""};
    if (link->type)
        say(&words, link->type == LINK_TRANSIT ? "LAN link" : "link");
    if (link->neighbor)
        say(&words, " to %s", who(line, link->neighbor));
    if (link->address.family != FAMILY_NONE)
        say(&words, " on %s", address_text(&link->address).text);
    return words.text;
}

static void say_attributes(struct event_text *line)
{
    const struct attribute_changes *changes = &line->event->attributes;
    size_t named = list_named(changes->count, NAMED_ATTRIBUTES);
    const char *last = "";
    say(line, "%s", who(line, line->event->routers.at[0]));
    for (size_t i = 0; i < named; i++) {
        const char *link = link_words(line, &changes->at[i].link);
        say(line, i ? "; " : ": ");
        if (strcmp(link, last) != 0)
            say(line, "%s, ", link);
        say(line, "%s", attribute_change_text(line->pending->pool, &changes->at[i]));
        last = link;
    }
    if (named < changes->count)
        say(line, "; and %zu more", changes->count - named);
}

static void say_drained(struct event_text *line)
{
    const struct pending_event *pending = line->pending;
    size_t count = pending->drained.count, named = list_named(count, NAMED_ROUTERS);
    for (size_t i = 0; i < named; i++)
        say(line, "%s%s", i ? list_joint(i, count) : "; ", who(line, pending->drained.at[i]));
    if (named < count)
        say(line, " and %zu more", count - named);
    if (count)
        say(line, " %s drained", count == 1 ? "is" : "are");
    else if (pending->undrained)
        say(line, "; %s is no longer drained", who(line, line->event->routers.at[0]));
}

const char *pending_message(const struct pending_event *pending)
{
    static void (*const writers[EVENT_KINDS])(struct event_text *) = {
        [EVENT_DATABASE] = say_database,
        [EVENT_ROUTER_LOST] = say_lost,
        [EVENT_ROUTER_RESTART] = say_arrival,
        [EVENT_ROUTER_UP] = say_arrival,
        [EVENT_LINK_DOWN] = say_link,
        [EVENT_LINK_UP] = say_link,
        [EVENT_DR_CHANGE] = say_election,
        [EVENT_EXCLUSION_CHANGE] = say_exclusion,
        [EVENT_TOPOLOGY_LEAVE] = say_membership,
        [EVENT_TOPOLOGY_JOIN] = say_membership,
        [EVENT_COST_CHANGE] = say_cost,
        [EVENT_PREFIX_WITHDRAWN] = say_prefixes,
        [EVENT_PREFIX_ADDED] = say_prefixes,
        [EVENT_ROLE_CHANGE] = say_role,
        [EVENT_ADJACENCY] = say_adjacency,
        [EVENT_LSA_UPDATE] = say_update,
        [EVENT_SR_CHANGE] = say_attributes,
        [EVENT_TE_CHANGE] = say_attributes,
        [EVENT_OPAQUE_CHANGE] = say_attributes,
    };
    struct event_text line = {pending, &pending->event, ""};
    writers[pending->event.kind](&line);
    say_drained(&line);
    return line.text;
}
