#include "libparse/ospf/tlv.h"

static const struct tlv_type *find_type(const struct tlv_type *types, uint16_t type)
{
    static const struct tlv_type unknown = {.name = "unknown"};
    for (; types && types->name; types++)
        if (types->type == type)
            return types;
    return &unknown;
}

uint16_t tlv_type_behind(const struct dissector *d)
{
    struct cursor header = d->in;
    header.at -= TLV_HEADER_SIZE;
    return take_u16(&header);
}

void skip_tlv_padding(struct dissector *d, size_t length)
{
    size_t padding = tlv_size(length) - TLV_HEADER_SIZE - length;
    (void)field_take(d, "padding", padding < bytes_left(d) ? padding : bytes_left(d));
}

static uint16_t field_header_word(struct dissector *d, const char *name, bool swapped)
{
    uint16_t word = (uint16_t)field_raw(d, name, 2);
    if (swapped)
        word = (uint16_t)(word << 8 | word >> 8);
    show_number(d, name, 2, word);
    return word;
}

static void read_tlv(struct dissector *d, const struct tlv_type *types, void *state, bool swapped)
{
    const struct tlv_type *type = find_type(types, field_header_word(d, "type", swapped));
    show_label(d, "name", 2, type->name);
    size_t length_offset = d->in.at;
    uint16_t length = field_header_word(d, "length", swapped);
    if (length < type->minimum)
        note_malformed(d, length_offset, "length", "is below the minimum for this type of TLV");
    struct cursor outer = region_enter(d, length, length_offset, "length");
    if (type->read && dissect_ok(d))
        type->read(d, state);
    field_rest(d, type->read ? "extra" : "value");
    region_leave(d, outer);
    skip_tlv_padding(d, length);
}

static void read_tlv_list(struct dissector *d, const char *list, const struct tlv_type *types,
                          void *state, bool swapped)
{
    if (bytes_left(d) < TLV_HEADER_SIZE)
        return;
    open_list(d, list);
    while (bytes_left(d) >= TLV_HEADER_SIZE) {
        open_record(d, NULL);
        read_tlv(d, types, state, swapped);
        close_group(d);
    }
    close_group(d);
}

void read_tlvs(struct dissector *d, const char *list, const struct tlv_type *types, void *state)
{
    read_tlv_list(d, list, types, state, false);
}

void read_little_endian_tlvs(struct dissector *d, const char *list, const struct tlv_type *types,
                             void *state)
{
    read_tlv_list(d, list, types, state, true);
}
