/* Fields as JSON: a record is an object, and a list an array. */
#include "cli/output/fields.h"

struct json_fields {
    struct field_sink sink;
    struct out *out;
    VEC(json_t *) open; /* innermost last */
};

static void add(struct json_fields *writer, const char *name, json_t *value)
{
    json_t *group = *VEC_LAST(writer->open);
    if (json_is_array(group))
        json_push(group, value);
    else
        json_put(group, name, value);
}

static void take_field(struct field_sink *sink, const struct field *field)
{
    struct json_fields *writer = (struct json_fields *)sink;
    add(writer, field->name, json_field_value(writer->out, field));
}

static void open_group(struct field_sink *sink, const char *name, enum group_type type,
                       size_t offset)
{
    (void)offset;
    struct json_fields *writer = (struct json_fields *)sink;
    json_t *group = type == GROUP_LIST ? json_array() : json_object();
    add(writer, name, group);
    VEC_PUSH(writer->out->pool, writer->open, group);
}

static void close_group(struct field_sink *sink, size_t end_offset)
{
    (void)end_offset;
    ((struct json_fields *)sink)->open.count--;
}

struct json_fields *json_fields_new(struct out *out)
{
    struct json_fields *writer = POOL_NEW(out->pool, struct json_fields);
    writer->sink = (struct field_sink){take_field, open_group, close_group};
    writer->out = out;
    return writer;
}

struct field_sink *json_fields_begin(struct json_fields *writer, json_t *object)
{
    writer->open.count = 0;
    VEC_PUSH(writer->out->pool, writer->open, object);
    return &writer->sink;
}
