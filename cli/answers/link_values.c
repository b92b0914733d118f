#include "cli/answers/link_values.h"

#include "libspf/model/sr_te.h"

#define NAMED(key, heading)                                                                        \
    {                                                                                              \
        key, "neighbor_" key, heading                                                              \
    }

const struct link_value_name link_value_names[LINK_VALUES] = {
    NAMED("te_metric", "TE metric"),
    NAMED("delay", "Delay (us)"),
    NAMED("min_delay", "Min delay"),
    NAMED("max_delay", "Max delay"),
    NAMED("max_bandwidth", "Bandwidth"),
    NAMED("reservable_bandwidth", "Reservable"),
    NAMED("unreserved_bandwidth", "Unreserved"),
    NAMED("residual_bandwidth", "Residual"),
    NAMED("available_bandwidth", "Available"),
    NAMED("utilized_bandwidth", "Utilized"),
    NAMED("affinity", "Affinity"),
    NAMED("srlgs", "SRLGs"),
    NAMED("adjacency_sids", "Adjacency SIDs"),
};

const struct ip_address *link_address(const struct model *model, const struct link *link)
{
    bool ipv4 = model_family(model, 0) == FAMILY_IPV4 && link->ipv4.family != FAMILY_NONE;
    return ipv4 || link->ipv6.family == FAMILY_NONE ? &link->ipv4 : &link->ipv6;
}

const struct metric *link_cost(const struct area *area, const struct link *link, unsigned topology)
{
    const struct node *node = link ? area_node(area, link->router) : NULL;
    return node ? link_metric(link, topology, node_mode(node)) : NULL;
}

void out_link_remark(struct out *out, const struct area *area, const struct paired_link *listed)
{
    if (listed->lan) {
        out_text(out, "DR ");
        out_router_brief(out, listed->lan->dr);
    } else if (listed->type != LINK_POINT_TO_POINT) {
        out_text(out, listed->type == LINK_VIRTUAL ? "virtual" : "no network-LSA");
    }
    if (!listed->two_way)
        out_text(out, listed->type == LINK_POINT_TO_POINT ? "one-sided" : ", one-sided");
    for (size_t i = 0; i < listed->end_count; i++) {
        if (area_node(area, listed->ends[i].router))
            continue;
        out_text(out, ", no router-LSA of ");
        out_router_brief(out, listed->ends[i].router);
    }
}

void out_bits_per_second(struct out *out, double rate)
{
    static const char *const units[] = {"", "k", "M", "G", "T"};
    size_t unit = 0;
    for (; rate >= 999.95 && unit + 1 < COUNT_OF(units); unit++)
        rate /= 1000;
    out_printf(out, "%.4g%s", rate, units[unit]);
}

static double bits(float bytes)
{
    return (double)bytes * 8;
}

/* False also for a bandwidth that is negative, infinite or not a number. */
static bool is_amount(double number)
{
    return number >= 0 && number < 1e18;
}

static bool number_of(const struct link *link, enum link_value value, double *number)
{
    if (!link->te || value > VALUE_AFFINITY)
        return false;
    const struct te_attributes *te = &link->te->attributes;
    const struct {
        unsigned attribute;
        double number;
    } numbers[] = {
        {TE_METRIC, te->metric},
        {TE_DELAY, te->delay},
        {TE_DELAY_RANGE, te->min_delay},
        {TE_DELAY_RANGE, te->max_delay},
        {TE_MAX_BANDWIDTH, bits(te->max_bandwidth)},
        {TE_RESERVABLE_BANDWIDTH, bits(te->reservable_bandwidth)},
        {TE_UNRESERVED_BANDWIDTH, bits(te->unreserved_bandwidth[TE_PRIORITIES - 1])},
        {TE_RESIDUAL_BANDWIDTH, bits(te->residual_bandwidth)},
        {TE_AVAILABLE_BANDWIDTH, bits(te->available_bandwidth)},
        {TE_UTILIZED_BANDWIDTH, bits(te->utilized_bandwidth)},
        {TE_AFFINITY, te->affinity},
    };
    *number = numbers[value].number;
    return te->has & numbers[value].attribute && is_amount(*number);
}

static void out_adjacency_sids(struct out *out, const struct area *area, const struct link *link)
{
    const char *separator = "";
    for (const struct adjacency_sid *at = NULL; (at = next_adjacency_sid(area, link, at));
         separator = ", ") {
        out_printf(out, "%s%s%u", separator, at->sid.is_label ? "" : "index ", at->sid.value);
        if (at->sid.neighbor) {
            out_text(out, " to ");
            out_router_brief(out, at->sid.neighbor);
        }
        if (at->sid.topology)
            out_printf(out, " in MT %u", at->sid.topology);
    }
}

void out_link_value(struct out *out, enum format format, const struct area *area,
                    const struct link *link, enum link_value value)
{
    double number = 0;
    if (value == VALUE_ADJACENCY_SIDS)
        out_adjacency_sids(out, area, link);
    for (size_t i = 0; value == VALUE_SRLGS && link->te && i < link->te->srlgs.count; i++)
        out_printf(out, "%s%u", i ? ", " : "", link->te->srlgs.at[i]);
    if (!number_of(link, value, &number))
        return;
    if (format != FORMAT_TEXT || value < VALUE_MAX_BANDWIDTH)
        out_number(out, (uint64_t)number);
    else if (value == VALUE_AFFINITY)
        out_printf(out, "0x%x", (unsigned)number);
    else
        out_bits_per_second(out, number);
}

static json_t *json_adjacency_sid(const struct sid *sid)
{
    json_t *object = json_object();
    json_put(object, sid->is_label ? "label" : "index", json_unsigned(sid->value));
    json_put(object, "topology", json_unsigned(sid->topology));
    json_put(object, "backup", json_boolean(sid->flags & ADJACENCY_SID_B));
    if (sid->neighbor)
        json_put(object, "neighbor", json_id(sid->neighbor));
    return object;
}

json_t *json_link_value(const struct area *area, const struct link *link, enum link_value value)
{
    double number = 0;
    if (value <= VALUE_AFFINITY)
        return number_of(link, value, &number) ? json_unsigned((uint64_t)number) : NULL;
    json_t *list = json_array();
    for (size_t i = 0; value == VALUE_SRLGS && link->te && i < link->te->srlgs.count; i++)
        json_push(list, json_unsigned(link->te->srlgs.at[i]));
    for (const struct adjacency_sid *at = NULL;
         value == VALUE_ADJACENCY_SIDS && (at = next_adjacency_sid(area, link, at));)
        json_push(list, json_adjacency_sid(&at->sid));
    if (json_array_size(list))
        return list;
    json_decref(list);
    return NULL;
}
