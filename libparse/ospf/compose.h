/* Writes Hellos and updates as Ethernet frames, with good checksums and no authentication. */
#ifndef LIBPARSE_OSPF_COMPOSE_H
#define LIBPARSE_OSPF_COMPOSE_H

#include "libparse/base/pool.h"
#include "libparse/ospf/packet.h"

struct envelope {
    uint8_t version, instance, hop_limit;
    uint32_t router, area;
    struct ip_address source, destination; /* of one family */
};

struct hello_contents {
    struct hello hello;
    uint32_t options;
    bool has_lls, mt_bit; /* as in struct ospf_packet; the LLS block is written empty */
    const uint32_t *neighbors;
    size_t neighbor_count;
};

struct aged_lsa {
    const uint8_t *bytes;
    uint16_t size;
    uint16_t age; /* to send in place of its own, with the DoNotAge bit */
};

/* The pool owns the bytes. It refuses a packet that no IP datagram can hold. */
struct composed {
    const uint8_t *bytes;
    size_t size;
};

/* To AllSPFRouters, from an address that is made of the router's id. */
struct envelope envelope_of_router(uint8_t version, uint8_t instance, uint32_t router,
                                   uint32_t area);
struct composed compose_hello(struct pool *pool, const struct envelope *envelope,
                              const struct hello_contents *contents);
struct composed compose_update(struct pool *pool, const struct envelope *envelope,
                               const struct aged_lsa *lsas, size_t count);

#endif
