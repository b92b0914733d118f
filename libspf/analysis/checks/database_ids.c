/* Two routers with one id. */
#include "libspf/analysis/checks/checker.h"

/* The most times that any one neighbor dropped a router. */
struct dropped {
    uint32_t router;
    uint64_t times;
};

static struct map dropped_routers(const struct checker *checker)
{
    struct map all = MAP_OF(checker->scratch, struct dropped, router);
    MAP_EACH (const struct outage, outage, &checker->watch->history->outages) {
        const uint32_t *router = &outage->key.adjacency.neighbor;
        if (outage->instance != checker->instance || *router == outage->key.lsa->key.adv_router)
            continue;
        struct dropped *dropped = map_intern(&all, router, NULL);
        if (outage->drops.count > dropped->times)
            dropped->times = outage->drops.count;
    }
    return all;
}

static const char *adjacency_words(const struct checker *checker, const struct adjacencies *list)
{
    const struct listed_link *first = list->at;
    const char *more =
        list->count > 1 ? pool_printf(checker->scratch, " and %zu more", list->count - 1) : "";
    if (first->type == LINK_TRANSIT && checker->model->version == 2)
        return pool_printf(checker->scratch, "a link from %s%s", id_text(first->interface_id).text,
                           more);
    return pool_printf(checker->scratch, "a link to %s%s%s",
                       first->type == LINK_TRANSIT ? "the LAN of " : "",
                       router_words(checker, first->neighbor), more);
}

/* One router that changes between two uplinks looks the same, but they drop it in turn. */
static void find_contested_lsas(struct checker *checker)
{
    struct map drops = dropped_routers(checker);
    MAP_EACH (const struct lsa_history, past, &checker->watch->history->lsa_histories) {
        uint32_t router = past->lsa->key.adv_router;
        const struct dropped *dropped = map_find(&drops, &router);
        if (past->instance != checker->instance || !past->swaps.burst ||
            (dropped && dropped->times * 2 >= past->swaps.count))
            continue;
        struct finding *finding =
            finding_in_area(checker, "duplicate-router-id", past->lsa->key.area);
        finding_headline(finding, "two routers have the id %s", involve(finding, router));
        finding_evidence(
            finding,
            "Its router-LSA changed back and forth %llu times in %s between two sets of links with "
            "nothing in common, while the neighbors' links did not change.",
            (unsigned long long)past->swaps.count,
            span_words(checker, recurrence_span(&past->swaps)));
        if (past->now.count && past->before.count)
            finding_evidence(finding, "One has %s; the other has %s.",
                             adjacency_words(checker, &past->now),
                             adjacency_words(checker, &past->before));
        finding_consequence(finding, "Routes to and through both routers flap.");
        finding_recurs(finding, &past->swaps, past->lsa);
        finding_explains(finding, about_router(router));
    }
}

/* Interfaces that one router cannot both have: in one subnet, or with one OSPFv3 interface id. */
struct interface_slot {
    struct {
        uint32_t area, router, place;
    } key;
    const struct speaker *speaker;
    bool reported;
};

static bool advertises_address(const struct checker *checker, const struct speaker *speaker)
{
    const struct node *node =
        area_node(model_area(checker->model, speaker->key.area), speaker->key.router);
    for (size_t i = 0; node && i < node->link_count; i++)
        if (!address_compare(&node->links[i].ipv4, &speaker->key.address))
            return true;
    return false;
}

static void report_duplicates(struct checker *checker, const struct speaker *a,
                              const struct speaker *b)
{
    struct finding *finding = finding_in_area(checker, "duplicate-router-id", a->key.area);
    finding_headline(finding, "two routers have the id %s", involve(finding, a->key.router));
    finding_evidence(finding, "Hellos with that id keep coming from both %s and %s, %s.",
                     address_text(&a->key.address).text, address_text(&b->key.address).text,
                     checker->model->version == 2 ? "in one subnet" : "with the same interface id");
    finding_consequence(finding, "They cannot be adjacent, and each overwrites the other's LSAs.");
    frames_add(&finding->frames, a->frame);
    frames_add(&finding->frames, b->frame);
    finding_explains(finding, about_router(a->key.router));
}

static bool is_link_local(const struct ip_address *address)
{
    static const struct ip_prefix link_local = {{FAMILY_IPV6, {0xFE, 0x80}}, 10};
    return prefix_holds(&link_local, address);
}

static void find_duplicates(struct checker *checker)
{
    struct map slots = MAP_OF(checker->scratch, struct interface_slot, key);
    MAP_EACH (const struct speaker, speaker, &checker->instance->speakers) {
        const struct speaker_key *key = &speaker->key;
        bool v2 = checker->model->version == 2;
        if (!speaker_persists(checker, speaker) ||
            !(v2 ? speaker->hello.mask != 0 : is_link_local(&key->address)))
            continue;
        uint32_t place =
            v2 ? address_as_u32(&key->address) & speaker->hello.mask : key->interface_id;
        struct interface_slot like = {.key = {key->area, key->router, place}};
        struct interface_slot *slot = map_intern(&slots, &like.key, NULL);
        if (!slot->speaker) {
            slot->speaker = speaker;
        } else if (!slot->reported && !(advertises_address(checker, speaker) &&
                                        advertises_address(checker, slot->speaker))) {
            slot->reported = true;
            report_duplicates(checker, slot->speaker, speaker);
        }
    }
}

/* A router never lists itself, so this shows a duplicate whose own packets were not captured. */
static void find_self_listing(struct checker *checker)
{
    const struct neighbors *neighbors = checker->watch->neighbors;
    for (size_t i = 0; i < neighbors->interfaces.count; i++) {
        const struct ospf_interface *own = neighbors->interfaces.at[i];
        struct finding_subject router = about_router(own->router);
        if (own->instance != checker->instance || own->lists_own.count < 2 ||
            map_find(&checker->causes, &router))
            continue;
        struct finding *finding = finding_in_area(checker, "duplicate-router-id", own->area);
        finding_headline(finding, "two routers have the id %s", involve(finding, own->router));
        finding_evidence(finding, "The Hellos from %s list that id as a neighbor's.",
                         address_text(&own->address).text);
        finding_consequence(finding, "Unless the link is looped back, a neighbor has the same id.");
        frames_add(&finding->frames, own->lists_own.first.frame);
        frames_add(&finding->frames, own->lists_own.last.frame);
        finding->severity = SEVERITY_WARNING;
        if (own->lists_own.last.time < own->hellos.last.time)
            finding->standing = STANDING_OVER;
        finding_explains(finding, router);
    }
}

static void find_duplicate_ids(struct checker *checker)
{
    find_duplicates(checker);
    find_contested_lsas(checker);
    find_self_listing(checker);
}

static const struct check checks[] = {
    {"duplicate-router-id", SEVERITY_ERROR, "RFC 2328 13.4", find_duplicate_ids,
     "Two routers overwrite each other's router-LSA, or send Hellos with the same router id on one "
     "link.",
     "Give one of them another router id."},
    {0},
};

const struct check_family database_ids_checks = {"Database", checks, false};
