/* Addresses and subnets that are in two places. */
#include "libparse/ospf/lsa_types.h"
#include "libspf/analysis/checks/adjacency.h"

/* The first router found to be using an address now. */
struct address_use {
    struct ip_address address;
    bool reported;
    uint32_t router;
    struct frame_ref frame;
};

enum { ROUTERS_QUOTED = 6 };

static struct finding *duplicate_in(const struct checker *checker, const struct ip_prefix *subnet)
{
    struct finding_subject subject = about_prefix(subnet);
    const struct subject_finding *claim = map_find(&checker->causes, &subject);
    return claim && !strcmp(claim->finding->check->code, "duplicate-address") ? claim->finding
                                                                              : NULL;
}

static void report_duplicate(struct checker *checker, const struct address_use *a,
                             struct address_use b)
{
    const struct ip_prefix *subnet = subnet_holding(checker, &a->address);
    struct ip_prefix host = prefix_host(a->address);
    struct finding *finding = subnet ? duplicate_in(checker, subnet) : NULL;
    if (finding) { /* a subnet that is used twice is one fault */
        size_t named = finding->routers.count;
        const char *both = involve_all(finding, (const uint32_t[]){a->router, b.router}, 2);
        if (named < ROUTERS_QUOTED)
            finding_evidence(finding, "%s both have %s.", both, address_text(&a->address).text);
        else if (named == ROUTERS_QUOTED)
            finding_evidence(finding, "The same applies to more addresses of the subnet.");
        finding_explains(finding, about_prefix(&host));
        return;
    }
    finding = finding_new(checker, "duplicate-address");
    finding->prefix = host;
    finding_headline(finding, "%s both have %s",
                     involve_all(finding, (const uint32_t[]){a->router, b.router}, 2),
                     address_text(&a->address).text);
    finding_evidence(finding, "Each sends Hellos from that address, or has an adjacency on it.");
    finding_consequence(finding, "Packets for that address may reach either router. If one is a "
                                 "DR, the other flushes its network-LSA.");
    frames_add(&finding->frames, a->frame);
    frames_add(&finding->frames, b.frame);
    finding_explains(finding, about_prefix(&host));
    if (subnet)
        finding_explains(finding, about_prefix(subnet));
}

/* IPv6 next hops are link-local, and free to repeat on other links. */
static void claim_address(struct checker *checker, struct map *first_uses, struct address_use claim)
{
    if (claim.address.family == FAMILY_NONE || address_is_zero(&claim.address))
        return;
    bool added = false;
    struct address_use *first = map_intern(first_uses, &claim.address, &added);
    if (added) {
        *first = claim;
    } else if (first->router != claim.router && !first->reported &&
               claim.address.family == FAMILY_IPV4) {
        first->reported = true;
        report_duplicate(checker, first, claim);
    }
}

static const struct ip_address *own_address(const struct link *link)
{
    return link->ipv4.family != FAMILY_NONE ? &link->ipv4 : &link->ipv6;
}

/* Such as fe80::1, which many routers may have. */
static bool is_commonly_reused(const struct ip_address *address)
{
    static const uint8_t zeros[6];
    return address->family == FAMILY_IPV6 && !memcmp(address->bytes + 8, zeros, sizeof zeros);
}

/* NULL unless another router now has the address. */
static struct finding *report_old_id(struct checker *checker, const struct map *first_uses,
                                     uint32_t area, uint32_t router,
                                     const struct ip_address *address)
{
    const struct address_use *new_owner = map_find(first_uses, address);
    if (!new_owner || new_owner->router == router || is_commonly_reused(address))
        return NULL;
    struct finding *finding = finding_in_area(checker, "old-router-id", area);
    finding_headline(finding, "%s is now %s", involve(finding, router),
                     involve(finding, new_owner->router));
    finding_evidence(finding, "The old id is unreachable, and the new one has its address %s.",
                     address_text(address).text);
    frames_add(&finding->frames, new_owner->frame);
    finding_explains(finding, about_router(router));
    return finding;
}

static void find_old_id(struct checker *checker, const struct map *first_uses,
                        const struct area *area, const struct node *node)
{
    for (size_t i = 0; i < node->link_count; i++) {
        struct finding *finding =
            report_old_id(checker, first_uses, area->id, node->id, own_address(&node->links[i]));
        if (!finding)
            continue;
        finding_consequence(finding,
                            "The LSAs of the old id give no routes, and stay until they age out.");
        finding_cite(finding, node->lsa);
        return;
    }
}

/* A router that flushed its LSAs before it changed its id shows the old one only in Hellos. */
static void find_flushed_ids(struct checker *checker, const struct map *first_uses)
{
    MAP_EACH (const struct speaker, speaker, &checker->instance->speakers) {
        uint32_t router = speaker->key.router;
        struct lsa_key key = {speaker->key.area,
                              checker->model->version == 2 ? V2_LSA_ROUTER : V3_LSA_ROUTER,
                              checker->model->version == 2 ? router : 0, router};
        struct finding_subject subject = about_router(router);
        if (model_router(checker->model, router) || speaker_is_current(checker, speaker) ||
            !map_find(&checker->instance->entries, &key) || map_find(&checker->causes, &subject))
            continue;
        struct finding *finding =
            report_old_id(checker, first_uses, key.area, router, &speaker->key.address);
        if (!finding)
            continue;
        finding_consequence(finding, "The old id's router-LSA is gone.");
        finding_remedy(finding, "If the change is not intended, configure a fixed router id.");
        frames_add(&finding->frames, speaker->frame);
    }
}

struct link_local_use {
    struct ip_address address;
    const struct member *member;
};

/* A link-local address need only be unique on its link, where it is a next hop (RFC 5340 2.5). */
static void check_link_locals(struct segment_check *on_link)
{
    struct pool *pool = pool_new(on_link->checker->scratch);
    struct map uses = MAP_OF(pool, struct link_local_use, address);
    VEC_EACH (const struct member, member, on_link->segment->members) {
        const struct ospf_interface *own = member->interface;
        if (member->silent || member->guessed || own->address.family != FAMILY_IPV6)
            continue;
        struct link_local_use *use = map_intern(&uses, &own->address, NULL);
        if (!use->member)
            use->member = member;
        const struct ospf_interface *first = use->member->interface;
        if (first->router == own->router || !interfaces_share_place(first, own) ||
            overlap(&first->hellos, &own->hellos) < hello_time(member))
            continue;
        struct finding *finding = link_finding(on_link, "duplicate-address",
                                               (const uint32_t[]){first->router, own->router}, 2);
        finding_evidence(finding, "Both send Hellos from %s.", address_text(&own->address).text);
        finding_consequence(finding, "Packets for that next hop may reach either router.");
        finding->reference = "RFC 5340 2.5";
        frames_add(&finding->frames, first->hellos.last.frame);
        frames_add(&finding->frames, own->hellos.last.frame);
        breaks_pair(on_link, finding, first->router, own->router);
    }
    pool_free(pool);
}

static void find_shared_addresses(struct checker *checker)
{
    if (checker->model->version == 3)
        each_segment(checker, check_link_locals);
    struct map first_uses = MAP_OF(checker->scratch, struct address_use, address);
    MAP_EACH (const struct speaker, speaker, &checker->instance->speakers)
        if (speaker_persists(checker, speaker))
            claim_address(checker, &first_uses,
                          (struct address_use){speaker->key.address, false, speaker->key.router,
                                               speaker->frame});
    VEC_EACH (const struct area, area, checker->model->areas)
        VEC_EACH (const struct link, link, area->links)
            if (link_is_two_way(area, link) && router_is_current(checker, area, link->router))
                claim_address(checker, &first_uses,
                              (struct address_use){*own_address(link), false, link->router,
                                                   link->lsa->copies->frame});
    VEC_EACH (const struct area, area, checker->model->areas)
        VEC_EACH (const struct node, node, area->nodes)
            if (!router_is_current(checker, area, node->id) && !router_is_alive(checker, node->id))
                find_old_id(checker, &first_uses, area, node);
    find_flushed_ids(checker, &first_uses);
}

static void report_two_areas(struct checker *checker, const struct candidate *first,
                             const struct candidate *second)
{
    const struct advert *a = first->advert, *b = second->advert;
    const struct area *areas = checker->model->areas.at;
    struct finding *finding = finding_new(checker, "subnet-in-two-areas");
    finding_headline(finding, "%s", involve_prefix(finding, &a->prefix));
    finding_evidence(finding, "%s has it in %s, and %s in %s.", involve(finding, a->target),
                     area_words(areas[first->area].id).text, involve(finding, b->target),
                     area_words(areas[second->area].id).text);
    finding_consequence(finding, "Each area reaches only its own copy of the subnet.");
    finding_rests_on(finding, &areas[first->area], a->lsa);
    finding_rests_on(finding, &areas[second->area], b->lsa);
    finding_follows(finding, about_pair(a->target, b->target));
    finding_follows(finding, about_prefix(&a->prefix));
}

/* One router may put its interface into several areas (RFC 5185), and host routes are anycast. */
static void compare_areas(struct checker *checker, const struct destination *destination)
{
    const struct candidate *first = NULL;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if (candidate->advert->kind > ADVERT_STUB)
            return;
        const struct area *area = &checker->model->areas.at[candidate->area];
        uint32_t router = candidate->advert->target;
        if (!router_is_current(checker, area, router) || candidate->advert->options & PREFIX_NU)
            continue;
        if (!first) {
            first = candidate;
        } else if (candidate->area != first->area &&
                   !(area_node(area, first->advert->target) &&
                     area_node(&checker->model->areas.at[first->area], router))) {
            report_two_areas(checker, first, candidate);
            return;
        }
    }
}

static void find_subnets_in_two_areas(struct checker *checker)
{
    if (checker->model->areas.count < 2)
        return;
    const struct topology *topology = checker_topology(checker, 0);
    VEC_EACH (const struct destination, destination, topology->destinations)
        if (destination->candidate_count > 1 && destination->prefix.length &&
            !is_host_prefix(&destination->prefix) && !destination_source(destination)->length)
            compare_areas(checker, destination);
}

static const struct check checks[] = {
    {"duplicate-address", SEVERITY_ERROR, "RFC 2328 13.4", find_shared_addresses,
     "Two routers use one IPv4 interface address, or one link-local address on one link.",
     "Renumber one of the interfaces."},
    {"old-router-id", SEVERITY_NOTE, "RFC 2328 C.1", NULL,
     "LSAs are left over from a router's former id.",
     "Wait until they age out, which takes up to an hour."},
    {"subnet-in-two-areas", SEVERITY_WARNING, "RFC 2328 3", find_subnets_in_two_areas,
     "Different routers have the same subnet in different areas.",
     "Put the subnet into one area, or renumber one of the two."},
    {0},
};

const struct check_family database_addresses_checks = {"Database", checks, false};
