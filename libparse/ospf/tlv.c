#include "libparse/ospf/tlv.h"

static const struct tlv_type *find_type(const struct tlv_type *types, uint16_t type)
{
    static const struct tlv_type unknown = {.name = "unknown"};
    for (; types && types->name; types++)
        if (types->type == type)
            return types;
    return &unknown;
}

/* Some routers leave the last TLV's padding out. */
static void skip_padding(struct dissector *d, size_t length)
{
    size_t padding = (TLV_ALIGNMENT - length % TLV_ALIGNMENT) % TLV_ALIGNMENT;
    (void)field_take(d, "padding", padding < bytes_left(d) ? padding : bytes_left(d));
}

static void read_tlv(struct dissector *d, const struct tlv_type *types, void *state)
{
    const struct tlv_type *type = find_type(types, field_u16(d, "type"));
    show_label(d, "name", 2, type->name);
    size_t length_offset = d->in.at;
    uint16_t length = field_u16(d, "length");
    if (length < type->minimum)
        note_malformed(d, length_offset, "length", "is below the minimum for this type of TLV");
    struct cursor outer = region_enter(d, length, length_offset, "length");
    if (type->read && dissect_ok(d))
        type->read(d, state);
    field_rest(d, type->read ? "extra" : "value");
    region_leave(d, outer);
    skip_padding(d, length);
}

void read_tlvs(struct dissector *d, const char *list, const struct tlv_type *types, void *state)
{
    if (!bytes_left(d))
        return;
    open_list(d, list);
    while (bytes_left(d)) {
        open_record(d, NULL);
        read_tlv(d, types, state);
        close_group(d);
    }
    close_group(d);
}
