/* One field's value, as text and as JSON. */
#include "cli/output/fields.h"

#include <math.h>

enum { BYTES_IN_A_WORD = 4 };

static bool is_masked(const struct out *out, const struct field *field)
{
    return field->secret && !out->show_secrets;
}

/* Text on the wire is padded with zeros. */
static size_t unpadded_size(const struct field *field)
{
    size_t size = field->size;
    while (size && !field->bytes[size - 1])
        size--;
    return size;
}

static void write_hex_number(struct out *out, uint64_t number, size_t size)
{
    out_text(out, "0x");
    out_hex(out, number, 2 * size);
}

/* "E,O", with any bits that have no name as one number. */
static void write_flags(struct out *out, const struct field *field)
{
    uint64_t rest = field->number;
    if (!rest)
        out_text(out, "none");
    for (const struct flag_name *flag = field->flags; rest && flag && flag->name; flag++) {
        if (!(rest & flag->bit))
            continue;
        rest &= ~(uint64_t)flag->bit;
        out_text(out, flag->name);
        if (rest)
            out_char(out, ',');
    }
    if (rest)
        write_hex_number(out, rest, field->size);
}

static void write_bytes(struct out *out, const struct field *field)
{
    if (!field->size)
        out_text(out, "none");
    for (size_t i = 0; i < field->size; i++) {
        if (i && i % BYTES_IN_A_WORD == 0)
            out_char(out, ' ');
        out_hex(out, field->bytes[i], 2);
    }
}

void out_field_value(struct out *out, const struct field *field)
{
    if (is_masked(out, field)) {
        out_text(out, MASKED_SECRET);
        return;
    }
    switch (field->type) {
    case FIELD_NUMBER:
        out_number(out, field->number);
        break;
    case FIELD_HEX:
        write_hex_number(out, field->number, field->size);
        break;
    case FIELD_ID:
        out_id(out, (uint32_t)field->number);
        break;
    case FIELD_ROUTER:
        out_router(out, (uint32_t)field->number);
        break;
    case FIELD_ENUM:
    case FIELD_LABEL:
        if (field->label)
            out_text(out, field->label);
        else
            out_number(out, field->number);
        break;
    case FIELD_FLAGS:
        write_flags(out, field);
        break;
    case FIELD_BOOLEAN:
        out_text(out, field->number ? "yes" : "no");
        break;
    case FIELD_REAL:
        out_printf(out, "%.15g", field->real);
        break;
    case FIELD_ADDRESS:
        out_address(out, &field->prefix.address);
        break;
    case FIELD_PREFIX:
        out_prefix(out, &field->prefix);
        break;
    case FIELD_TEXT:
        out_char(out, '"');
        out_untrusted_bytes(out, field->bytes, unpadded_size(field));
        out_char(out, '"');
        break;
    case FIELD_BYTES:
        write_bytes(out, field);
        break;
    }
}

static json_t *json_flags(const struct field *field)
{
    json_t *names = json_array();
    uint64_t rest = field->number;
    for (const struct flag_name *flag = field->flags; rest && flag && flag->name; flag++) {
        if (rest & flag->bit)
            json_push(names, json_string_nocheck(flag->name));
        rest &= ~(uint64_t)flag->bit;
    }
    for (; rest; rest &= rest - 1)
        json_push(names, json_sprintf("0x%llx", (unsigned long long)(rest & (0 - rest))));
    return names;
}

static json_t *json_bytes(const struct out *out, const struct field *field)
{
    struct pool *scratch = pool_new(out->pool);
    struct out *digits = out_to_memory(scratch, NULL);
    for (size_t i = 0; i < field->size; i++)
        out_hex(digits, field->bytes[i], 2);
    json_t *string = json_stringn_nocheck(digits->start, out_size(digits));
    pool_free(scratch);
    return string;
}

json_t *json_field_value(const struct out *out, const struct field *field)
{
    if (is_masked(out, field))
        return json_string_nocheck(MASKED_SECRET);
    switch (field->type) {
    case FIELD_NUMBER:
    case FIELD_HEX:
        break;
    case FIELD_ID:
    case FIELD_ROUTER:
        return json_id((uint32_t)field->number);
    case FIELD_ENUM:
    case FIELD_LABEL:
        /* A value with no name is a string too, so that a key has one type. */
        return json_string_nocheck(field->label ? field->label : number_text(field->number).text);
    case FIELD_FLAGS:
        return json_flags(field);
    case FIELD_BOOLEAN:
        return json_boolean(field->number);
    case FIELD_REAL:
        return isfinite(field->real) ? json_real(field->real) : json_null();
    case FIELD_ADDRESS:
        return json_address(&field->prefix.address);
    case FIELD_PREFIX:
        return json_prefix(&field->prefix);
    case FIELD_TEXT:
        return json_text_bytes(field->bytes, unpadded_size(field));
    case FIELD_BYTES:
        return json_bytes(out, field);
    }
    return json_unsigned(field->number);
}
