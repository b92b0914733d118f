/* Parameters on which a router drops a neighbor's Hellos (RFC 2328 8.2 and 10.5). */
#include "libparse/ospf/names.h"
#include "libspf/analysis/checks/adjacency.h"

static uint64_t area_value(const struct member *member, const struct hello_terms *terms)
{
    (void)terms;
    return member->interface->area;
}

static const char *area_text(const struct checker *checker, const struct member *member,
                             const struct hello_terms *terms)
{
    (void)terms;
    return pool_printf(checker->scratch, "%s", area_words(member->interface->area).text);
}

static void find_area_mismatch(struct checker *checker)
{
    compare_term(checker, &(struct term){"area-mismatch", area_value, .words = area_text});
}

static uint64_t area_type_value(const struct member *member, const struct hello_terms *terms)
{
    (void)member;
    return terms->options & (OPTION_E | OPTION_N);
}

static const char *area_type_text(const struct checker *checker, const struct member *member,
                                  const struct hello_terms *terms)
{
    (void)checker, (void)member;
    if (terms->options & OPTION_E)
        return terms->options & OPTION_N ? "both the E and the N bit" : "the E bit (a normal area)";
    return terms->options & OPTION_N ? "the N bit (an NSSA)" : "no E or N bit (a stub area)";
}

static void find_area_type_mismatch(struct checker *checker)
{
    compare_term(checker, &(struct term){"area-type-mismatch", area_type_value, area_type_text,
                                         .same_area = true});
}

static uint64_t timers_value(const struct member *member, const struct hello_terms *terms)
{
    (void)member;
    return (uint64_t)terms->hello_interval << 32 | terms->dead_interval;
}

static const char *timers_text(const struct checker *checker, const struct member *member,
                               const struct hello_terms *terms)
{
    (void)member;
    return pool_printf(checker->scratch, "Hello and dead intervals of %u and %u s",
                       terms->hello_interval, terms->dead_interval);
}

static void find_timer_mismatch(struct checker *checker)
{
    compare_term(checker,
                 &(struct term){"hello-interval-mismatch", timers_value, .words = timers_text});
}

static uint64_t mask_value(const struct member *member, const struct hello_terms *terms)
{
    (void)member;
    return terms->mask;
}

static const char *mask_text(const struct checker *checker, const struct member *member,
                             const struct hello_terms *terms)
{
    (void)member;
    return pool_printf(checker->scratch, "the mask %s", id_text(terms->mask).text);
}

static void find_mask_mismatch(struct checker *checker)
{
    compare_term(checker, &(struct term){"mask-mismatch", mask_value, mask_text,
                                         .may_be_ignored = true, .needs_dr = true});
}

static uint64_t auth_value(const struct member *member, const struct hello_terms *terms)
{
    (void)member;
    uint64_t password = 0;
    memcpy(&password, terms->password, sizeof password);
    return terms->auth_type == AUTH_SIMPLE ? password ^ UINT64_MAX : terms->auth_type;
}

static const char *auth_text(const struct checker *checker, const struct member *member,
                             const struct hello_terms *terms)
{
    (void)member;
    if (terms->auth_type <= AUTH_SIMPLE)
        return terms->auth_type == AUTH_NONE ? "no authentication" : "a simple password";
    return pool_printf(checker->scratch, "%s authentication (type %u)",
                       auth_type_text(terms->auth_type), terms->auth_type);
}

static uint64_t key_value(const struct member *member, const struct hello_terms *terms)
{
    (void)member;
    return terms->key_id;
}

static const char *key_text(const struct checker *checker, const struct member *member,
                            const struct hello_terms *terms)
{
    (void)member;
    return pool_printf(checker->scratch, "key id %u", terms->key_id);
}

/* A router may accept more keys than the one that it sends with (RFC 2328 D.3). */
static void find_auth_mismatch(struct checker *checker)
{
    compare_term(checker, &(struct term){"auth-mismatch", auth_value, auth_text,
                                         .secret = "simple passwords"});
    compare_term(checker, &(struct term){"auth-mismatch", key_value, key_text,
                                         .may_be_ignored = true, .same_auth_type = true});
}

static uint64_t family_value(const struct member *member, const struct hello_terms *terms)
{
    (void)member;
    return terms->options & V3_OPTION_AF;
}

static const char *family_text(const struct checker *checker, const struct member *member,
                               const struct hello_terms *terms)
{
    (void)checker;
    return family_value(member, terms) ? "the AF bit" : "no AF bit";
}

/* RFC 5838 2.4: the base IPv6 unicast family, instance 0, does not compare the bit. */
static void find_family_mismatch(struct checker *checker)
{
    if (checker->model->version == 3 && checker->instance->context.instance)
        compare_term(checker, &(struct term){"af-bit-mismatch", family_value, family_text,
                                             .may_be_ignored = true});
}

static void breaks_all_pairs(const struct segment_check *on_link, struct finding *finding,
                             const struct member *member)
{
    VEC_EACH (const struct adjacency, adjacency, member->adjacencies)
        breaks_pair(on_link, finding, member->interface->router, adjacency->neighbor);
}

/* Such an interface seems silent between its Hellos, so only its own interval can tell. */
static void check_intervals(struct segment_check *on_link)
{
    VEC(const struct member *) members = {0};
    VEC(uint32_t) routers = {0};
    VEC_EACH (const struct member, member, on_link->segment->members) {
        const struct ospf_interface *own = member->interface;
        if (own->hellos.count && own->hello.hello_interval &&
            own->hello.hello_interval >= own->hello.dead_interval &&
            own->hellos.last.time + 2 * hello_time(member) >= on_link->segment->clock) {
            VEC_PUSH(on_link->checker->scratch, members, member);
            VEC_PUSH(on_link->checker->scratch, routers, own->router);
        }
    }
    if (!members.count)
        return;
    VEC_SORT_UNIQUE(routers, compare_u32);
    const struct hello *hello = &members.at[0]->interface->hello;
    struct finding *finding =
        link_finding(on_link, "hello-interval-too-long", routers.at, routers.count);
    finding_evidence(finding, "The Hello interval is %u s, and the dead interval only %u s.",
                     hello->hello_interval, hello->dead_interval);
    finding_consequence(
        finding, "A neighbor is declared dead before its next Hello, so no adjacency lasts.");
    for (size_t i = 0; i < members.count; i++) {
        frames_add(&finding->frames, members.at[i]->interface->hellos.last.frame);
        breaks_all_pairs(on_link, finding, members.at[i]);
    }
}

static void find_long_intervals(struct checker *checker)
{
    each_segment(checker, check_intervals);
}

/*
 * Point-to-multipoint has no DR either. It sends DD packets to one neighbor (RFC 2328 8.1), and its
 * Hellos list all of them at once.
 */
static bool acts_point_to_point(const struct member *member)
{
    const struct ospf_interface *own = member->interface;
    uint64_t exchanges = 0, failures = 0, unheard = 0;
    VEC_EACH (const struct adjacency, adjacency, member->adjacencies) {
        if (!adjacency->peer || adjacency->peer->silent)
            continue;
        exchanges += exchange_of(adjacency->own)->dds.count > 0;
        failures += exchange_of(adjacency->own)->retries.packets.count +
                    (adjacency->own ? adjacency->own->history->losses->count : 0);
        unheard += adjacency->state == NEIGHBOR_INIT && adjacency->theirs &&
                   adjacency->theirs->listed && adjacency->theirs->history->listings->count > 2;
    }
    if (member->adjacencies.count < 2)
        return false;
    if (own->multicasts_dds)
        return failures > 2 || (unheard && !own->lists_several) ||
               (own->listed.count > 1 && own->dds.count > 2 && !exchanges && !member->links.count);
    return !own->lists_several && exchanges > 1 && failures > 2;
}

static void check_shared(struct segment_check *on_link)
{
    const struct segment *segment = on_link->segment;
    const struct member *witness = NULL;
    VEC(uint32_t) routers = {0};
    if (segment->members.count <= 2 || segment->addresses_reused)
        return;
    VEC_EACH (const struct member, member, segment->members) {
        if (member->silent || !member->interface->multicasts)
            continue;
        if (member->interface->hello.dr)
            return;
        VEC_PUSH(on_link->checker->scratch, routers, member->interface->router);
        if (!witness && acts_point_to_point(member))
            witness = member;
    }
    if (VEC_SORT_UNIQUE(routers, compare_u32) <= 2 || !witness)
        return;
    struct finding *finding =
        link_finding(on_link, "point-to-point-shared", routers.at, routers.count);
    finding_evidence(finding, "%zu routers send Hellos here, and none names a DR.", routers.count);
    finding_evidence(finding, "%s %s, as on a point-to-point link.", member_words(on_link, witness),
                     witness->interface->multicasts_dds ? "multicasts its DD packets"
                                                        : "lists only one neighbor at a time");
    finding_consequence(finding, "That network type allows only two routers, so adjacencies fail.");
    VEC_EACH (const struct member, member, segment->members) {
        frames_add(&finding->frames, member->interface->packets.last.frame);
        breaks_all_pairs(on_link, finding, member);
    }
}

static void find_shared_links(struct checker *checker)
{
    each_segment(checker, check_shared);
}

static const struct check checks[] = {
    {"area-mismatch", SEVERITY_ERROR, "RFC 2328 8.2", find_area_mismatch,
     "Routers on one link put it in different areas.", "Put the interfaces in the same area."},
    {"area-type-mismatch", SEVERITY_ERROR, "RFC 2328 10.5", find_area_type_mismatch,
     "Neighbors disagree on whether their area is normal, a stub or an NSSA.",
     "Give the area the same type on all its routers."},
    {"hello-interval-mismatch", SEVERITY_ERROR, "RFC 2328 10.5", find_timer_mismatch,
     "Routers on one link have different Hello or dead intervals.",
     "Set the same intervals on all interfaces of the link."},
    {"mask-mismatch", SEVERITY_ERROR, "RFC 2328 10.5", find_mask_mismatch,
     "Routers on one link have different network masks, and do not become neighbors.",
     "Give all interfaces of the link the same prefix length."},
    {"auth-mismatch", SEVERITY_ERROR, "RFC 2328 D.5", find_auth_mismatch,
     "Routers on one link use different kinds of authentication, passwords or key ids.",
     "Configure the same authentication on all interfaces of the link."},
    {"af-bit-mismatch", SEVERITY_ERROR, "RFC 5838 2.4", find_family_mismatch,
     "In an OSPFv3 instance other than 0, only some routers of a link set the AF bit.",
     "Configure the same address family on all routers of the link, or use instance 0 for IPv6."},
    {"subnet-mismatch", SEVERITY_WARNING, "RFC 2328 8.2", find_subnet_mismatch,
     "A router has no neighbor, and the others at its capture point are in another subnet.",
     "Give the interfaces addresses in one subnet, or check the cabling and the VLAN."},
    {"instance-mismatch", SEVERITY_WARNING, "RFC 5340 4.2.2", find_instance_mismatch,
     "A router has no neighbor, and the others at its capture point use another instance id.",
     "Set the same instance id on all interfaces of the link."},
    {"hello-interval-too-long", SEVERITY_ERROR, "RFC 2328 C.3", find_long_intervals,
     "The Hello interval is not shorter than the dead interval.",
     "Make the dead interval several times the Hello interval, usually four."},
    {"point-to-point-shared", SEVERITY_ERROR, "RFC 2328 1.2", find_shared_links,
     "More than two routers share a link whose network type is point-to-point.",
     "Set the network type to broadcast or point-to-multipoint, or give each pair its own link."},
    {"point-to-point-subnets", SEVERITY_NOTE, "RFC 2328 8.2", find_unlike_ends,
     "The ends of a working point-to-point link are in different subnets.",
     "If this is not intended, correct the address or the cabling."},
    {0},
};

const struct check_family adjacency_parameters_checks = {"Adjacencies", checks, false};
