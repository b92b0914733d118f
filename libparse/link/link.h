/* A frame in, the payload of IP protocol 89 out. */
#ifndef LIBPARSE_LINK_LINK_H
#define LIBPARSE_LINK_LINK_H

#include "libparse/base/address.h"
#include "libparse/base/cursor.h"
#include "libparse/capture/capture.h"

struct datagram {
    struct ip_address source, destination;
    uint8_t hop_limit;
    uint16_t vlan;         /* the innermost tag, or 0 */
    uint8_t source_mac[6]; /* zero where the link has none */
    struct cursor payload; /* its offset 0 is the payload's first byte */
};

/* Why a frame gave no datagram. */
enum skip_reason {
    SKIP_NONE,
    SKIP_OTHER_TRAFFIC,
    SKIP_UNKNOWN_LINK_TYPE,
    SKIP_TRUNCATED,
    SKIP_MALFORMED,
    SKIP_FRAGMENT,
    SKIP_REASONS
};

/* A phrase that follows a count of frames, such as "other traffic". */
const char *skip_reason_text(enum skip_reason reason);

struct link_decoder;

struct link_decoder *link_decoder_new(struct pool *pool, struct reporter reporter);
/* On SKIP_NONE `datagram` is filled, and valid as long as the frame. */
enum skip_reason link_decode(struct link_decoder *decoder, const struct frame *frame,
                             struct datagram *datagram);

#endif
