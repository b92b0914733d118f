/* Why a database exchange does not end: what is refused, and which packets do not pass. */
#include "libspf/analysis/checks/adjacency.h"

/* Links carry this much in practice, so a smaller packet is not lost for its size. */
enum { SMALL_PACKET = 576 };

const char *size_words(const struct checker *checker, uint32_t size)
{
    return size < 1000 ? pool_printf(checker->scratch, "%u bytes", size)
                       : pool_printf(checker->scratch, "%u,%03u bytes", size / 1000, size % 1000);
}

/* The largest packet of this side that the other is known to have received. */
static uint32_t passed_size(const struct ospf_neighbor *side, const struct ospf_neighbor *other)
{
    uint32_t hello = other && other->listed ? side->interface->hello_size : 0;
    uint32_t dd = exchange_of(side)->passed_size;
    return dd > hello ? dd : hello;
}

/* RFC 2328 10.6, RFC 3101 2.3 and RFC 5250 3.1: why the neighbor would start again, or NULL. */
static const char *refusal_of(enum described kind, const struct ospf_interface *receiver)
{
    switch (kind) {
    case DESCRIBED_EXTERNAL:
        return receiver->dd_options & OPTION_E ? NULL : "a stub area or an NSSA does not accept";
    case DESCRIBED_NSSA:
        return receiver->options & OPTION_N || !receiver->hellos.count ? NULL
                                                                       : "only an NSSA accepts";
    case DESCRIBED_OPAQUE:
        return receiver->dd_options & V2_OPTION_O ? NULL
                                                  : "a router without the O bit does not accept";
    default:
        return "OSPFv2 does not define";
    }
}

static bool explain_refusal(const struct segment_check *on_link, struct finding *finding,
                            const struct ospf_neighbor *sender,
                            const struct ospf_neighbor *receiver)
{
    const struct exchange *exchange = exchange_of(sender);
    for (enum described kind = 0; receiver && kind <= DESCRIBED_UNKNOWN; kind++) {
        const char *refusal = refusal_of(kind, receiver->interface);
        if (!sender || !exchange->described[kind].frame.number || !refusal ||
            !receiver->interface->dds.count)
            continue;
        const char *who = router_words(on_link->checker, sender->interface->router);
        finding_evidence(finding,
                         on_link->checker->model->version == 2
                             ? "%s describes an LSA of type %u, which %s."
                             : "%s describes an LSA of type 0x%04x, which %s.",
                         who, exchange->described[kind].type, refusal);
        finding_remedy(finding, "Stop %s from listing that LSA in its DD packets on this link.",
                       who);
        frames_add(&finding->frames, exchange->described[kind].frame);
        return true;
    }
    return false;
}

/* RFC 2328 10.8: the master waits for its sequence number to come back, and the slave for the next.
 */
static bool has_answered(const struct exchange *own, const struct exchange *other)
{
    if (!own->dds.count || own->dd.flags & DD_INIT)
        return false;
    return own->dd.sequence == other->dd.sequence + (own->dd.flags & DD_MASTER ? 1U : 0U);
}

static const char *dd_state(const struct exchange *exchange)
{
    return exchange->dd.flags & DD_INIT ? "ExStart" : "Exchange";
}

static bool describe_lost_dd(const struct checker *checker, struct finding *finding,
                             const struct ospf_neighbor *sender,
                             const struct ospf_neighbor *receiver)
{
    uint32_t lost = sender->history->exchange->dd_size, passed = passed_size(sender, receiver);
    const char *who = router_words(checker, sender->interface->router);
    if (!passed || lost <= passed || lost <= SMALL_PACKET) {
        finding_evidence(finding, "The DD packets of %s that get no reply have %s.", who,
                         size_words(checker, lost));
        return false;
    }
    finding_evidence(finding,
                     "DD packets of %s from %s get no reply, while its packets of up to %s pass.",
                     size_words(checker, lost), who, size_words(checker, passed));
    return true;
}

bool describe_stalled_dds(const struct segment_check *on_link, struct finding *finding,
                          const struct member *member, const struct adjacency *adjacency)
{
    const struct checker *checker = on_link->checker;
    const struct exchange *own = exchange_of(adjacency->own),
                          *other = exchange_of(adjacency->theirs);
    bool replies = other->dds.last.time >= own->retries.packets.first.time;
    if (!replies)
        finding_evidence(finding, "No reply was seen.");
    else if (explain_refusal(on_link, finding, adjacency->own, adjacency->theirs) ||
             explain_refusal(on_link, finding, adjacency->theirs, adjacency->own))
        return false;
    if (replies && (own->dd.flags ^ other->dd.flags) & DD_INIT)
        finding_evidence(finding, "%s stays in %s, and %s in %s.", member_words(on_link, member),
                         dd_state(own), router_words(checker, adjacency->neighbor),
                         dd_state(other));
    else
        finding_evidence(finding, "%s in %s.", replies ? "They stay" : "It stays", dd_state(own));
    if (has_answered(other, own))
        return describe_lost_dd(checker, finding, adjacency->theirs, adjacency->own);
    return describe_lost_dd(checker, finding, adjacency->own, adjacency->theirs);
}

void describe_stalled_request(const struct segment_check *on_link, struct finding *finding,
                              const struct ospf_neighbor *asker, const struct ospf_neighbor *asked)
{
    const struct checker *checker = on_link->checker;
    const struct exchange *own = asker->history->exchange;
    uint32_t passed = asked ? passed_size(asked, asker) : 0;
    finding_evidence(finding, "%s stays in Loading: it requested %s of %s %s in %s; %s.",
                     router_words(checker, asker->interface->router),
                     lsa_words(checker, &own->wanted),
                     router_words(checker, own->wanted.adv_router),
                     count_words(checker, own->asking.count, "time"),
                     span_words(checker, sightings_duration(&own->asking)),
                     own->answer_size ? "the LSA is sent but not accepted" : "no answer was seen");
    if (own->answer_size)
        finding_evidence(finding, "The update has %s.", size_words(checker, own->answer_size));
    if (passed)
        finding_evidence(finding, "Packets of up to %s from %s pass.", size_words(checker, passed),
                         router_words(checker, asker->router));
}
