/* Verifies passwords and digests: RFC 2328 D, RFC 5709, RFC 7166 and RFC 7474. */
#ifndef LIBPARSE_OSPF_AUTH_H
#define LIBPARSE_OSPF_AUTH_H

#include "libparse/ospf/packet.h"

enum key_algorithm {
    KEY_ANY,
    KEY_SIMPLE,
    KEY_MD5,
    KEY_SHA1,
    KEY_SHA256,
    KEY_SHA384,
    KEY_SHA512,
    KEY_ALGORITHMS
};

/* Zeroed but for its bytes, a key is for every packet that carries authentication. */
struct auth_key {
    enum key_algorithm algorithm;
    bool has_id;
    uint32_t id;
    struct ip_prefix senders; /* if it has a family, their packets must all be authentic */
    const uint8_t *bytes;
    size_t size;
};

struct keyring;

/* The pool owns the ring, and the ring a copy of each key. */
struct keyring *keyring_new(struct pool *pool);
void keyring_add(struct keyring *ring, const struct auth_key *key);
/*
 * Good if any key that is for the packet fits it; a failure is reported. Sequence numbers are not
 * judged, since a capture may hold a packet twice.
 */
enum auth_status keyring_verify(struct keyring *ring, const struct ospf_packet *packet,
                                const struct reporter *reporter);

#endif
