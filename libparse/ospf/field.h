/* How a packet or LSA describes itself: a tree of named fields with their byte ranges. */
#ifndef LIBPARSE_OSPF_FIELD_H
#define LIBPARSE_OSPF_FIELD_H

#include "libparse/base/address.h"

enum field_type {
    FIELD_NUMBER,  /* number */
    FIELD_HEX,     /* number, shown with two digits for each byte of `size` */
    FIELD_ID,      /* number, dotted */
    FIELD_ROUTER,  /* number, dotted: a router id, which may have a name */
    FIELD_ENUM,    /* number, and `label` if the value is known */
    FIELD_FLAGS,   /* number, and `flags` */
    FIELD_BOOLEAN, /* number */
    FIELD_REAL,    /* real */
    FIELD_ADDRESS, /* prefix.address */
    FIELD_PREFIX,  /* prefix */
    FIELD_LABEL,   /* label: our own words */
    FIELD_TEXT,    /* bytes: text from the wire, untrusted, in no known encoding */
    FIELD_BYTES,   /* bytes */
};

struct flag_name {
    uint32_t bit;
    const char *name; /* NULL ends a list */
};

struct field {
    const char *name; /* a static snake_case string: the JSON key. Unused for a list's values */
    enum field_type type;
    size_t offset, size; /* in the packet, or in the LSA if that is described alone */
    bool secret;         /* a password */
    uint64_t number;
    double real;
    struct ip_prefix prefix;
    const char *label;
    const struct flag_name *flags;
    const uint8_t *bytes; /* `size` of them */
};

enum group_type {
    GROUP_RECORD, /* holds fields and groups, each name once */
    GROUP_LIST,   /* holds values or records */
};

/* Embed this first in a writer. Every `open` gets its `close`, on bad input too. */
struct field_sink {
    void (*field)(struct field_sink *sink, const struct field *field);
    void (*open)(struct field_sink *sink, const char *name, enum group_type type, size_t offset);
    void (*close)(struct field_sink *sink, size_t end_offset);
};

#endif
