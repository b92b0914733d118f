/* Routers on one wire whose subnets or instance ids put them on different links. */
#include "libspf/analysis/checks/adjacency.h"

#include "libparse/link/numbers.h"

/* A capture point with more interfaces than this is taken to carry several links. */
enum { MOST_ON_WIRE = 64, SHORTEST_SUBNET = 8 };

/* The interfaces of one OSPF version, in any instance, that still send Hellos at a capture point.
 */
struct wire {
    struct capture_point place;
    VEC(const struct ospf_interface *) interfaces;
};

static unsigned instance_id(const struct ospf_interface *interface)
{
    return interface->instance->context.instance;
}

static struct map wires_of(const struct checker *checker)
{
    const struct neighbors *neighbors = checker->watch->neighbors;
    struct map wires = MAP_OF(checker->scratch, struct wire, place);
    for (size_t i = 0; i < neighbors->interfaces.count; i++) {
        const struct ospf_interface *own = neighbors->interfaces.at[i];
        if (own->instance->context.version != checker->model->version || !own->multicasts ||
            interface_is_silent(own, neighbors_clock(neighbors, own)))
            continue;
        VEC_EACH (const struct capture_point, place, own->places) {
            struct wire *wire = map_intern(&wires, place, NULL);
            VEC_PUSH(checker->scratch, wire->interfaces, own);
        }
    }
    return wires;
}

static bool carries_one_link(const struct wire *wire)
{
    const struct ospf_interface *const *all = wire->interfaces.at;
    if (wire->interfaces.count > MOST_ON_WIRE)
        return false;
    if (wire->place.link_type == LINKTYPE_LINUX_SLL || wire->place.link_type == LINKTYPE_LINUX_SLL2)
        return wire->interfaces.count == 2;
    for (size_t i = 0; i < wire->interfaces.count; i++)
        for (size_t k = 0; k < i; k++)
            if (all[i]->router == all[k]->router && all[i]->instance == all[k]->instance)
                return false;
    return true;
}

/* Another router's interface on the wire that `lone` should have had for a neighbor, or NULL. */
typedef const struct ospf_interface *counterpart(const struct wire *wire,
                                                 const struct ospf_interface *lone);

/* All the others of its instance share one subnet. */
static const struct ospf_interface *in_other_subnet(const struct wire *wire,
                                                    const struct ospf_interface *lone)
{
    const struct ospf_interface *found = NULL;
    struct ip_prefix subnet = {0};
    for (size_t i = 0; i < wire->interfaces.count; i++) {
        const struct ospf_interface *other = wire->interfaces.at[i];
        struct ip_prefix theirs = interface_subnet(other);
        if (other == lone || other->instance != lone->instance)
            continue;
        if (!theirs.length || (found && prefix_compare(&theirs, &subnet) != 0))
            return NULL;
        found = found ? found : other;
        subnet = theirs;
    }
    return interface_subnet(lone).length ? found : NULL;
}

static bool runs_instance(const struct wire *wire, uint32_t router,
                          const struct lsdb_instance *instance)
{
    for (size_t i = 0; i < wire->interfaces.count; i++)
        if (wire->interfaces.at[i]->router == router &&
            wire->interfaces.at[i]->instance == instance)
            return true;
    return false;
}

/* It is alone in its instance, and the other runs one that its router does not. */
static const struct ospf_interface *in_other_instance(const struct wire *wire,
                                                      const struct ospf_interface *lone)
{
    const struct ospf_interface *found = NULL;
    struct ip_prefix subnet = interface_subnet(lone);
    for (size_t i = 0; i < wire->interfaces.count; i++) {
        const struct ospf_interface *other = wire->interfaces.at[i];
        if (other != lone && other->instance == lone->instance)
            return NULL;
        if (!found && !runs_instance(wire, lone->router, other->instance) &&
            (!subnet.length || prefix_holds(&subnet, &other->address)))
            found = other;
    }
    return found;
}

static void report_apart(const struct segment_check *on_link, const char *code,
                         const struct ospf_interface *other)
{
    const struct checker *checker = on_link->checker;
    const struct ospf_interface *lone = on_link->segment->lead->interface;
    const uint32_t routers[] = {lone->router, other->router};
    struct finding *finding = link_finding(on_link, code, routers, COUNT_OF(routers));
    if (lone->instance == other->instance) {
        finding_evidence(finding, "Their Hellos come from different subnets.");
        finding_evidence(finding, "%s", hello_differences(checker, lone, other));
    } else {
        finding_evidence(finding, "The Hellos of %s have instance id %u, and those of %s have %u.",
                         router_words(checker, lone->router), instance_id(lone),
                         router_words(checker, other->router), instance_id(other));
        if (checker->model->version == 2)
            finding->reference = "RFC 6549 3.1";
    }
    finding_consequence(finding, "No adjacency can form.");
    bool heard = false;
    for (size_t i = 0; i < other->listed.count; i++)
        heard |= other->listed.at[i]->router == lone->router && !other->listed.at[i]->reverse;
    if (heard)
        finding->severity = SEVERITY_ERROR;
    else if (lone->instance == other->instance || !interface_subnet(lone).length)
        finding_evidence(
            finding,
            "They are assumed to share a link only because they were captured at the same point.");
    frames_add(&finding->frames, lone->hellos.last.frame);
    frames_add(&finding->frames, other->hellos.last.frame);
    breaks_pair(on_link, finding, lone->router, other->router);
}

/* Of two that are both alone, the one heard first reports. */
static void find_apart(struct checker *checker, const char *code, counterpart *find)
{
    const struct segments *segments = checker_segments(checker);
    struct map wires = wires_of(checker);
    VEC_EACH (const struct segment, segment, *segments) {
        const struct ospf_interface *lone = segment->lead->interface;
        if (segment->members.count > 1 || segment->lead->silent || !lone->multicasts ||
            lone->neighbors.count || lone->list_cut)
            continue;
        const struct wire *wire = map_find(&wires, lone->places.at);
        const struct ospf_interface *other =
            wire && carries_one_link(wire) ? find(wire, lone) : NULL;
        if (other && other->router != lone->router &&
            overlap(&lone->hellos, &other->hellos) >= hello_time(segment->lead) &&
            (other->neighbors.count || lone->index < other->index || find(wire, other) != lone))
            report_apart(&(struct segment_check){.checker = checker, .segment = segment}, code,
                         other);
    }
}

void find_subnet_mismatch(struct checker *checker)
{
    find_apart(checker, "subnet-mismatch", in_other_subnet);
}

void find_instance_mismatch(struct checker *checker)
{
    find_apart(checker, "instance-mismatch", in_other_instance);
}

struct stub {
    struct stub_key {
        uint32_t router;
        struct ip_prefix prefix;
        uint8_t padding[2];
    } key;
};

static bool has_stub(const struct map *stubs, uint32_t router, struct ip_prefix prefix)
{
    return map_find(stubs, &(struct stub_key){router, prefix, {0}}) != NULL;
}

/* The longest stub that holds the link's address; none if that is a host route, as a borrowed one
 * is. */
static struct ip_prefix subnet_of_end(const struct map *stubs, const struct link *link)
{
    for (unsigned length = 32; length >= SHORTEST_SUBNET; length--) {
        struct ip_prefix prefix = prefix_make(address_ipv4(link->interface_id), length);
        if (has_stub(stubs, link->router, prefix))
            return length < 32 ? prefix : (struct ip_prefix){0};
    }
    return (struct ip_prefix){0};
}

struct link_end {
    uint32_t router;
    struct ip_prefix subnet;
};

/* NULL unless the subnets differ, and neither router also has the other's. */
static struct finding *report_ends(struct checker *checker, const struct map *stubs, uint32_t area,
                                   struct link_end a, struct link_end b)
{
    if (!a.subnet.length || !b.subnet.length || prefix_compare(&a.subnet, &b.subnet) == 0 ||
        has_stub(stubs, a.router, b.subnet) || has_stub(stubs, b.router, a.subnet))
        return NULL;
    struct finding *finding = finding_in_area(checker, "point-to-point-subnets", area);
    finding_headline(finding, "%s", involve_all(finding, (uint32_t[]){a.router, b.router}, 2));
    finding_evidence(finding,
                     "The ends of their point-to-point link are in different subnets, %s and %s.",
                     prefix_text(&a.subnet).text, prefix_text(&b.subnet).text);
    finding_consequence(finding,
                        "OSPF allows that, but some routers refuse such a neighbor or next hop.");
    return finding;
}

static void compare_described_ends(struct checker *checker, const struct map *stubs,
                                   const struct area *area)
{
    VEC_EACH (const struct link, link, area->links) {
        if (link->type != LINK_POINT_TO_POINT || !link->reverse || link->router > link->neighbor)
            continue;
        struct finding *finding = report_ends(
            checker, stubs, area->id, (struct link_end){link->router, subnet_of_end(stubs, link)},
            (struct link_end){link->neighbor, subnet_of_end(stubs, link->reverse)});
        if (finding) {
            finding_cite(finding, link->lsa);
            finding_cite(finding, link->reverse->lsa);
        }
    }
}

/* OSPFv3's router-LSAs have no addresses, and the capture may lack OSPFv2's. */
static void compare_heard_ends(struct checker *checker, const struct map *stubs,
                               const struct segment *segment)
{
    const struct member *a = segment->members.at, *b = a + 1;
    if (segment->kind != SEGMENT_POINT_TO_POINT || segment->members.count != 2)
        return;
    const struct adjacency *adjacency = member_adjacency(a, b->interface->router);
    const struct link *link = member_link_to(a, b->interface->router);
    if (!adjacency || adjacency->state < NEIGHBOR_TWO_WAY ||
        (checker->model->version == 2 && link && link->reverse))
        return;
    struct finding *finding = report_ends(checker, stubs, segment->area,
                                          (struct link_end){a->interface->router, a->prefix},
                                          (struct link_end){b->interface->router, b->prefix});
    if (finding) {
        frames_add(&finding->frames, a->interface->hellos.last.frame);
        frames_add(&finding->frames, b->interface->hellos.last.frame);
    }
}

void find_unlike_ends(struct checker *checker)
{
    struct map stubs = MAP_OF(checker->scratch, struct stub, key);
    VEC_EACH (const struct area, area, checker->model->areas) {
        VEC_EACH (const struct advert, advert, area->adverts)
            if (advert->kind == ADVERT_STUB)
                map_intern(&stubs, &(struct stub_key){advert->target, advert->prefix, {0}}, NULL);
        if (checker->model->version == 2)
            compare_described_ends(checker, &stubs, area);
    }
    const struct segments *segments = checker_segments(checker);
    VEC_EACH (const struct segment, segment, *segments)
        compare_heard_ends(checker, &stubs, segment);
}
