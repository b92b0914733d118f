#include "cli/answers/next_hops.h"

static void out_next_hop(struct out *out, const struct next_hop *hop)
{
    if (hop->attached) {
        out_styled(out, STYLE_DIM, "attached");
        return;
    }
    if (hop->has_router)
        out_router_brief(out, hop->router);
    if (hop->address.family != FAMILY_NONE) {
        out_text(out, hop->has_router ? " via " : "via ");
        out_address(out, &hop->address);
    } else if (hop->link && hop->link->type == LINK_VIRTUAL) {
        out_text(out, " by a virtual link");
    } else if (hop->link && !interface_is_invented(hop->link->interface_id)) {
        /* Unnumbered, or the link-LSA was not captured: this alone tells parallel links apart. */
        enum { LEAST_ADDRESS = 0x01000000 };
        uint32_t interface = hop->link->interface_id;
        out_text(out, " on interface ");
        out_short(out, interface < LEAST_ADDRESS ? number_text(interface) : id_text(interface));
    }
}

void out_next_hops(struct out *out, const struct next_hops *hops, const char *separator)
{
    VEC_EACH (const struct next_hop, hop, *hops) {
        if (hop != hops->at)
            out_text(out, separator);
        out_next_hop(out, hop);
    }
}

static void out_label(struct out *out, const struct hop_label *label)
{
    if (label->state == LABEL_NONE)
        return;
    out_text(out, ", ");
    if (label->state == LABEL_UNKNOWN)
        out_styled(out, STYLE_DIM, "label unknown");
    else if (label->state != LABEL_KNOWN)
        out_styled(out, STYLE_WARNING,
                   label->state == LABEL_NO_SR ? "no label: no SR"
                                               : "no label: index outside its SRGB");
    else if (label->value == LABEL_POP)
        out_text(out, "pop");
    else
        out_printf(out, "label %u%s", label->value,
                   label->value < LABEL_FIRST_FREE ? " (explicit null)" : "");
}

static void json_put_label(json_t *object, const struct hop_label *label)
{
    static const char *const reasons[] = {
        [LABEL_UNKNOWN] = "unknown", [LABEL_NO_SR] = "no-sr", [LABEL_BEYOND_SRGB] = "beyond-srgb"};
    if (label->state == LABEL_KNOWN)
        json_put(object, "label", json_unsigned(label->value));
    else if (label->state != LABEL_NONE)
        json_put(object, "no_label", json_text(reasons[label->state]));
}

json_t *json_labelled_hops(const struct next_hops *hops, const struct hop_label *labels)
{
    json_t *list = json_array();
    VEC_EACH (const struct next_hop, hop, *hops) {
        json_t *object = json_object();
        if (hop->attached)
            json_put(object, "attached", json_true());
        if (hop->has_router)
            json_put(object, "router", json_id(hop->router));
        json_put_address(object, "address", &hop->address);
        if (hop->link && hop->link->type == LINK_VIRTUAL)
            json_put(object, "virtual", json_true());
        if (labels)
            json_put_label(object, &labels[hop - hops->at]);
        json_push(list, object);
    }
    return list;
}

json_t *json_next_hops(const struct next_hops *hops)
{
    return json_labelled_hops(hops, NULL);
}

void cell_labelled_hops(struct table *table, const struct next_hops *hops,
                        const struct hop_label *labels)
{
    if (table_is_json(table)) {
        cell_custom(table, NULL, json_labelled_hops(hops, labels));
        return;
    }
    struct out *out = cell_open(table);
    for (size_t i = 0; i < hops->count; i++) {
        if (i)
            out_text(out, "\n");
        out_next_hop(out, &hops->at[i]);
        if (labels)
            out_label(out, &labels[i]);
    }
    cell_close(table);
}

void json_put_costs(json_t *object, enum route_type type, uint32_t cost, uint32_t type2_cost)
{
    json_put(object, "cost", json_unsigned(cost));
    if (type == ROUTE_EXT2)
        json_put(object, "type2_cost", json_unsigned(type2_cost));
}
