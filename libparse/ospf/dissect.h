/*
 * What every wire layout is read with. A reader goes top to bottom, once: each field_* call takes
 * a field from the cursor, shows it to the field sink if there is one, and returns its value. The
 * show_* calls add what is derived and take nothing. The first error sticks, with its field and
 * offset; after it, reads give zeros and nothing more is shown or yielded.
 */
#ifndef LIBPARSE_OSPF_DISSECT_H
#define LIBPARSE_OSPF_DISSECT_H

#include "libparse/ospf/lsa.h"

/* Inlined, a field costs a bounds check, a load and a test for the sink. */
#define DISSECT_INLINE static inline __attribute__((always_inline))

struct dissector {
    struct cursor in;
    struct field_sink *fields;         /* may be NULL */
    struct item_sink *items;           /* may be NULL */
    const struct lsa_context *context; /* these two are set while an LSA's body is read */
    const struct lsa_header *header;
    struct read_error error;
    struct read_error oddity; /* the first; there is one if `cause` is set */
};

static inline bool dissect_ok(const struct dissector *d)
{
    return cursor_ok(&d->in);
}

/* As the sender counts them; 0 after an error, which ends any loop. */
static inline size_t bytes_left(const struct dissector *d)
{
    return cursor_left(&d->in);
}

static inline bool showing(const struct dissector *d)
{
    return d->fields && dissect_ok(d);
}

/* Blames `field` for the cursor's error, unless an earlier one has the blame. */
DISSECT_INLINE void note_overrun(struct dissector *d, const char *field)
{
    if (d->error.status == READ_OK)
        d->error = (struct read_error){d->in.status, d->in.at, field,
                                       d->in.status == READ_TRUNCATED
                                           ? "is cut off by the capture"
                                           : "runs past the end of the enclosing structure"};
}

/* Ends the reading. `cause` goes on from the field's name, as in "is above 128". */
void note_malformed(struct dissector *d, size_t offset, const char *field, const char *cause);
/* Irregular but usable: the reading goes on. */
void note_oddity(struct dissector *d, size_t offset, const char *field, const char *cause);

static inline void yield(struct dissector *d, const struct item *item)
{
    if (d->items && dissect_ok(d))
        d->items->item(d->items, item);
}

/* Groups. Close each one whatever happened inside; a list's records have a NULL name. */

static inline void open_record(struct dissector *d, const char *name)
{
    if (d->fields)
        d->fields->open(d->fields, name, GROUP_RECORD, d->in.at);
}

static inline void open_list(struct dissector *d, const char *name)
{
    if (d->fields)
        d->fields->open(d->fields, name, GROUP_LIST, d->in.at);
}

static inline void close_group(struct dissector *d)
{
    if (d->fields)
        d->fields->close(d->fields, d->in.at);
}

/* Derived values. Each covers the `size` bytes that were taken last. */

/* Fills in the offset. The caller has checked `showing`. */
void show_field(struct dissector *d, struct field field);
void show_integer(struct dissector *d, const char *name, enum field_type type, size_t size,
                  uint64_t number);

DISSECT_INLINE void show_number(struct dissector *d, const char *name, size_t size, uint64_t number)
{
    if (showing(d))
        show_integer(d, name, FIELD_NUMBER, size, number);
}

DISSECT_INLINE void show_boolean(struct dissector *d, const char *name, size_t size, bool value)
{
    if (showing(d))
        show_integer(d, name, FIELD_BOOLEAN, size, value);
}

void show_label(struct dissector *d, const char *name, size_t size, const char *label);
void show_prefix(struct dissector *d, const char *name, size_t size,
                 const struct ip_prefix *prefix);

/* Fields. */

/* Takes bytes without showing them; NULL on an error. */
DISSECT_INLINE const uint8_t *field_take(struct dissector *d, const char *name, size_t size)
{
    const uint8_t *bytes = take_bytes(&d->in, size);
    if (!bytes)
        note_overrun(d, name);
    return bytes;
}

DISSECT_INLINE void field_reserved(struct dissector *d, size_t size)
{
    (void)field_take(d, "reserved", size);
}

/* Takes an integer of 1 to 4 bytes without showing it. */
DISSECT_INLINE uint32_t field_raw(struct dissector *d, const char *name, size_t size)
{
    uint32_t value = size == 1   ? take_u8(&d->in)
                     : size == 2 ? take_u16(&d->in)
                     : size == 3 ? take_u24(&d->in)
                                 : take_u32(&d->in);
    if (!dissect_ok(d))
        note_overrun(d, name);
    return value;
}

DISSECT_INLINE uint32_t field_integer(struct dissector *d, const char *name, enum field_type type,
                                      size_t size)
{
    uint32_t value = field_raw(d, name, size);
    if (showing(d))
        show_integer(d, name, type, size, value);
    return value;
}

DISSECT_INLINE uint8_t field_u8(struct dissector *d, const char *name)
{
    return (uint8_t)field_integer(d, name, FIELD_NUMBER, 1);
}

DISSECT_INLINE uint16_t field_u16(struct dissector *d, const char *name)
{
    return (uint16_t)field_integer(d, name, FIELD_NUMBER, 2);
}

DISSECT_INLINE uint32_t field_u24(struct dissector *d, const char *name)
{
    return field_integer(d, name, FIELD_NUMBER, 3);
}

DISSECT_INLINE uint32_t field_u32(struct dissector *d, const char *name)
{
    return field_integer(d, name, FIELD_NUMBER, 4);
}

DISSECT_INLINE uint32_t field_hex(struct dissector *d, const char *name, size_t size)
{
    return field_integer(d, name, FIELD_HEX, size);
}

DISSECT_INLINE uint32_t field_id(struct dissector *d, const char *name)
{
    return field_integer(d, name, FIELD_ID, 4);
}

DISSECT_INLINE uint32_t field_router(struct dissector *d, const char *name)
{
    return field_integer(d, name, FIELD_ROUTER, 4);
}

DISSECT_INLINE uint32_t field_flags(struct dissector *d, const char *name, size_t size,
                                    const struct flag_name *flags)
{
    uint32_t value = field_raw(d, name, size);
    if (showing(d))
        show_field(
            d, (struct field){name, FIELD_FLAGS, .size = size, .number = value, .flags = flags});
    return value;
}

struct value_name {
    uint32_t value;
    const char *name; /* NULL ends a list */
};

/* NULL if the value has no name. */
const char *value_name(const struct value_name *names, uint32_t value);

DISSECT_INLINE uint32_t field_enum(struct dissector *d, const char *name, size_t size,
                                   const struct value_name *names)
{
    uint32_t value = field_raw(d, name, size);
    if (showing(d))
        show_field(d, (struct field){name, FIELD_ENUM, .size = size, .number = value,
                                     .label = value_name(names, value)});
    return value;
}

uint64_t field_u64(struct dissector *d, const char *name);
/* An address at the start of `size` bytes, as IPv4 is in a 16-byte field (RFC 5838 2.5). */
struct ip_address field_address(struct dissector *d, const char *name, enum family family,
                                size_t size);
/* `type` is FIELD_BYTES or FIELD_TEXT. */
void field_bytes(struct dissector *d, const char *name, enum field_type type, size_t size);
/* A list of as many integers of `size` bytes as there is room for. */
void field_list(struct dissector *d, const char *name, enum field_type type, size_t size);
/* Whatever is left, as bytes; no field if nothing is. */
void field_rest(struct dissector *d, const char *name);

/* The integer of 1 to 4 bytes that lies `ahead` bytes on, or 0 if it is not there. */
uint32_t peek(const struct dissector *d, size_t ahead, size_t size);

/*
 * Confines the reading to the next `size` bytes, until `region_leave` is given the result. If
 * they are not there, the length field `field` at `offset` is to blame.
 */
static inline struct cursor region_enter(struct dissector *d, size_t size, size_t offset,
                                         const char *field)
{
    if (size > bytes_left(d))
        note_malformed(d, offset, field, "announces more bytes than there are");
    struct cursor outer = cursor_copy(&d->in);
    d->in = take_cursor(&outer, size);
    return outer;
}

/* Goes on after the region, however much of it was read. An error inside it stays. */
static inline void region_leave(struct dissector *d, struct cursor outer)
{
    if (dissect_ok(d))
        d->in = outer;
}

/* An "error" record, if `error` is one. */
void show_error(struct field_sink *fields, const struct read_error *error);

#endif
