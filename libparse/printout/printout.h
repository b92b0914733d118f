/* Reads the databases that routers print, and rebuilds each LSA as it is on the wire. */
#ifndef LIBPARSE_PRINTOUT_PRINTOUT_H
#define LIBPARSE_PRINTOUT_PRINTOUT_H

#include "libparse/base/problem.h"
#include "libparse/ospf/lsa.h"

struct line_reader;

struct printout_vendor {
    const char *name;                      /* such as "Cisco IOS" */
    const char *commands_v2, *commands_v3; /* that print the bodies, one to a line; or NULL */
};

/* What the titles above an LSA say. No text is NULL, and each lasts as long as the reader. */
struct printout_place {
    const struct printout_vendor *vendor;
    const char *process, *vrf; /* "" if not printed; the default VRF is "" too */
    const char *host;          /* the name in the latest prompt, or "" */
    const char *area_name;     /* where the text gives a name and no id, or "" */
    const char *interface;     /* of an LSA with link scope, or "" */
    uint32_t router, area;     /* `router` printed the text */
    bool has_router, has_area;
    uint8_t version, instance; /* the instance is 0, but for OSPFv3 that carries IPv4 */
};

enum printed_checksum {
    PRINTED_CHECKSUM_HOLDS,
    PRINTED_CHECKSUM_FAILS, /* as in an anonymised paste */
    PRINTED_CHECKSUM_ABSENT,
    PRINTED_CHECKSUM_UNPROVABLE, /* an opaque LSA's text may round values and omit TLVs or padding
                                  */
};

struct printed_lsa {
    struct printout_place place;
    struct frame_ref line; /* the first */
    uint32_t last_line;
    const uint8_t *bytes; /* with a correct checksum; valid during the call */
    size_t size;
    enum printed_checksum checksum;
    uint16_t printed_checksum;
    bool inferred;       /* from a graph with no sequence numbers: a real LSA replaces it */
    bool metric_assumed; /* the form prints no metric for prefixes, and the checksum gave none */
};

/* For a caller that shows the text of LSAs. */
struct line_keeper {
    /* `text` is untrusted and valid during the call. It `is_read` if a vendor's form has it. */
    void (*line)(struct line_keeper *keeper, struct frame_ref line, unsigned indent,
                 const char *text, bool is_read);
    void (*lsa)(struct line_keeper *keeper, struct frame_ref first_line, uint32_t last_line);
};

/* Any function may be NULL. Arguments are valid during the call. */
struct printout_sink {
    void *context;
    void (*lsa)(void *context, const struct printed_lsa *lsa);
    /* From a prompt, or from a host name in place of an id. A pair may come more than once. */
    void (*name)(void *context, uint32_t router, const char *name);
    /* A title, even with nothing below it. Type 0 stands for all types. Listings have titles too.
     */
    void (*section)(void *context, const struct printout_place *place, uint16_t type,
                    struct frame_ref line);
    /* A row of a listing of headers. What the row lacks is 0. */
    void (*listed)(void *context, const struct printout_place *place,
                   const struct lsa_header *header, struct frame_ref line);
    /* One LSA that is not read, or not all of it. `name` is static, and no text of the file. */
    void (*unread)(void *context, const struct printout_place *place, const char *name,
                   struct frame_ref line);
    /* An LSA that is cut or unreadable, and so left out. What `header` lacks is 0. */
    void (*damaged)(void *context, const struct printout_place *place,
                    const struct lsa_header *header, struct frame_ref line, const char *cause);
    /* When the text was printed, in nanoseconds since 1970. */
    void (*time)(void *context, int64_t time, struct frame_ref line);
    struct line_keeper *keeper; /* may be NULL */
};

struct printout_reader;

/* One reader serves all files of a run, since one file may resolve another's host names. */
struct printout_reader *printout_reader_new(struct pool *pool, const struct printout_sink *sink);
/* Reads to the end of the lines. `file` is the position among the input files. */
void printout_read(struct printout_reader *reader, struct line_reader *lines, uint32_t file);
/* After the last file: gives the LSAs that waited for a host name, or reports them as damaged. */
void printout_finish(struct printout_reader *reader);

#endif
