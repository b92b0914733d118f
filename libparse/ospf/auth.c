#include "libparse/ospf/auth.h"

#include <nettle/hmac.h>
#include <nettle/nettle-meta.h>

#include "libparse/base/vec.h"

enum { PASSWORD_OFFSET = 16, PASSWORD_SIZE = 8, PROTOCOL_ID_SIZE = 2, HINTS = 1024 };
/* IANA's Authentication Cryptographic Protocol IDs. */
enum { PROTOCOL_OSPFV3 = 1, PROTOCOL_OSPFV2 = 3 };

static const struct {
    const char *name;
    const struct nettle_hash *hash;
} algorithms[KEY_ALGORITHMS] = {
    [KEY_MD5] = {"MD5", &nettle_md5},           [KEY_SHA1] = {"SHA-1", &nettle_sha1},
    [KEY_SHA256] = {"SHA-256", &nettle_sha256}, [KEY_SHA384] = {"SHA-384", &nettle_sha384},
    [KEY_SHA512] = {"SHA-512", &nettle_sha512},
};

union hash_context {
    struct md5_ctx md5;
    struct sha1_ctx sha1;
    struct sha256_ctx sha256;
    struct sha512_ctx sha512;
};

struct held_key {
    struct auth_key key;
    uint8_t *padded; /* its bytes, then zeros: room for a digest's size, or a protocol id */
};

struct keyring {
    struct pool *pool;
    VEC(struct held_key) keys;
    size_t hints[HINTS]; /* by sender: the key that fitted last, which is tried first */
};

struct keyring *keyring_new(struct pool *pool)
{
    struct keyring *ring = POOL_NEW(pool, struct keyring);
    ring->pool = pool;
    return ring;
}

void keyring_add(struct keyring *ring, const struct auth_key *key)
{
    struct held_key held = {*key, pool_alloc(ring->pool, key->size + SHA512_DIGEST_SIZE, 1)};
    held.key.bytes = memcpy(held.padded, key->bytes, key->size);
    VEC_PUSH(ring->pool, ring->keys, held);
}

/* The wire names no algorithm, but a digest's size tells. KEY_ANY if there is nothing to verify. */
static enum key_algorithm algorithm_of(const struct ospf_packet *packet)
{
    const struct authentication *auth = &packet->auth;
    if (auth->type == AUTH_SIMPLE)
        return KEY_SIMPLE;
    if (!auth_is_cryptographic(auth))
        return auth->type == AUTH_NONE ? KEY_ANY : KEY_UNKNOWN;
    if (!auth->digest_size)
        return KEY_ANY;
    enum key_algorithm known = KEY_MD5;
    while (known < KEY_UNKNOWN && algorithms[known].hash->digest_size != auth->digest_size)
        known++;
    return known == KEY_UNKNOWN && !auth->digest_offset ? KEY_ANY : known;
}

static uint8_t protocol_id(const struct ospf_packet *packet)
{
    if (packet->version == 3)
        return PROTOCOL_OSPFV3;
    return packet->auth.type == AUTH_EXTENDED_SEQUENCE ? PROTOCOL_OSPFV2 : 0;
}

/* RFC 5709 3.3; RFC 7166 4.5, RFC 7474 5 and RFC 7949 begin Apad with the source address. */
static void hmac_with_apad(const struct nettle_hash *hash, const uint8_t *key, size_t size,
                           const struct ospf_packet *packet, uint8_t *digest)
{
    static const uint8_t filler[] = {0x87, 0x8F, 0xE1, 0xF3};
    const struct ip_address *source = &packet->ip->source;
    uint8_t apad[SHA512_DIGEST_SIZE];
    for (size_t i = 0; i < sizeof apad; i++)
        apad[i] = filler[i % sizeof filler];
    if (protocol_id(packet))
        memcpy(apad, source->bytes, family_bits(source->family) / 8);
    union hash_context outer, inner, state;
    hmac_set_key(&outer, &inner, &state, hash, size, key);
    hmac_update(&state, hash, packet->auth.digest_offset, packet->ip->payload.bytes);
    hmac_update(&state, hash, hash->digest_size, apad);
    hmac_digest(&outer, &inner, &state, hash, hash->digest_size, digest);
}

static bool digest_is(const struct ospf_packet *packet, const uint8_t *digest)
{
    const struct authentication *auth = &packet->auth;
    return memcmp(packet->ip->payload.bytes + auth->digest_offset, digest, auth->digest_size) == 0;
}

/* RFC 2328 D.4.3, which BIRD also applies to the SHA hashes. A longer key is cut. */
static bool keyed_digest_fits(const struct nettle_hash *hash, const struct held_key *held,
                              const struct ospf_packet *packet)
{
    uint8_t digest[SHA512_DIGEST_SIZE];
    union hash_context state;
    hash->init(&state);
    hash->update(&state, packet->auth.digest_offset, packet->ip->payload.bytes);
    hash->update(&state, hash->digest_size, held->padded);
    hash->digest(&state, hash->digest_size, digest);
    return digest_is(packet, digest);
}

/* The RFCs hash a key longer than the digest, and plain HMAC one longer than a block: both pass. */
static bool hmac_fits(const struct nettle_hash *hash, const struct held_key *held,
                      const struct ospf_packet *packet, bool host_order)
{
    uint8_t digest[SHA512_DIGEST_SIZE], hashed_key[SHA512_DIGEST_SIZE];
    size_t size = held->key.size + (protocol_id(packet) ? PROTOCOL_ID_SIZE : 0);
    uint8_t *low_byte = &held->padded[held->key.size + !host_order];
    *low_byte = protocol_id(packet);
    hmac_with_apad(hash, held->padded, size, packet, digest);
    if (size > hash->digest_size && !digest_is(packet, digest)) {
        union hash_context state;
        hash->init(&state);
        hash->update(&state, size, held->padded);
        hash->digest(&state, hash->digest_size, hashed_key);
        hmac_with_apad(hash, hashed_key, hash->digest_size, packet, digest);
    }
    *low_byte = 0;
    return digest_is(packet, digest);
}

/* By RFC 7166 first, and then with each deviation. */
static bool trailer_fits(const struct nettle_hash *hash, const struct held_key *held,
                         const struct ospf_packet *packet, struct auth_verdict *verdict)
{
    struct nettle_hash variant = *hash;
    int block_sizes = hash == &nettle_md5 ? 2 : 1;
    for (int short_block = 0; short_block < block_sizes; short_block++) {
        variant.block_size = short_block ? MD5_DIGEST_SIZE : hash->block_size;
        for (int host_order = 0; host_order <= 1; host_order++) {
            if (!hmac_fits(&variant, held, packet, host_order))
                continue;
            verdict->deviates[DEVIATION_HOST_ORDER] = host_order;
            verdict->deviates[DEVIATION_SHORT_BLOCK] = short_block;
            return true;
        }
    }
    return false;
}

/* Routers cut a longer password to 8 bytes. */
static bool key_fits(const struct held_key *held, enum key_algorithm algorithm,
                     const struct ospf_packet *packet, struct auth_verdict *verdict)
{
    if (algorithm == KEY_SIMPLE)
        return memcmp(packet->ip->payload.bytes + PASSWORD_OFFSET, held->padded, PASSWORD_SIZE) ==
               0;
    const struct nettle_hash *hash = algorithms[algorithm].hash;
    if (!hash || !packet->auth.digest_offset)
        return false;
    if (packet->version == 3)
        return trailer_fits(hash, held, packet, verdict);
    bool may_be_keyed = packet->auth.type == AUTH_CRYPTOGRAPHIC;
    if (algorithm == KEY_MD5) /* the usual form first */
        return (may_be_keyed && keyed_digest_fits(hash, held, packet)) ||
               hmac_fits(hash, held, packet, false);
    return hmac_fits(hash, held, packet, false) ||
           (may_be_keyed && keyed_digest_fits(hash, held, packet));
}

static bool key_is_for(const struct auth_key *key, enum key_algorithm algorithm,
                       const struct ospf_packet *packet)
{
    const struct authentication *auth = &packet->auth;
    bool same = key->algorithm == KEY_UNKNOWN ? algorithm >= KEY_MD5
                                              : !key->algorithm || key->algorithm == algorithm;
    if (auth->type == AUTH_NONE || !same)
        return false;
    if (key->senders.address.family && !prefix_holds(&key->senders, &packet->ip->source))
        return false;
    if (!key->has_id || key->algorithm == KEY_SIMPLE)
        return true;
    return auth_is_cryptographic(auth) && key->id == auth->key_id;
}

/* A virtual link's packets leave the subnet, and have keys of their own. */
static bool key_guards(const struct auth_key *key, const struct datagram *ip)
{
    return key->senders.address.family && prefix_holds(&key->senders, &ip->source) &&
           (address_is_multicast(&ip->destination) ||
            prefix_holds(&key->senders, &ip->destination));
}

static void report_failure(const struct ospf_packet *packet, enum key_algorithm algorithm,
                           const struct reporter *reporter)
{
    const struct authentication *auth = &packet->auth;
    struct short_text router = id_text(packet->router), source = address_text(&packet->ip->source);
#define FAILED(cause, ...)                                                                         \
    report_problem(reporter, PROBLEM_AUTHENTICATION, packet->frame->ref,                           \
                   "%s from %s at %s fails authentication and is not used: " cause,                \
                   packet_type_name(packet->type), router.text, source.text, __VA_ARGS__)
    if (auth->type == AUTH_NONE || auth->type == AUTH_SIMPLE)
        FAILED("%s", auth->type ? "its password matches none of the keys" : "it carries none");
    else if (algorithm == KEY_ANY || !auth->digest_offset)
        FAILED("its digest of %u bytes is missing", auth->digest_size);
    else
        FAILED("no key matches its %s digest (key id %u)", algorithms[algorithm].name,
               auth->key_id);
#undef FAILED
}

static size_t *hint_for(struct keyring *ring, const struct ospf_packet *packet)
{
    size_t hash = packet->router;
    for (size_t i = 0; i < sizeof packet->ip->source.bytes; i++)
        hash = hash * 31 + packet->ip->source.bytes[i];
    return &ring->hints[hash % HINTS];
}

/* Whether a digest, or in OSPFv3 a whole trailer, may lie in what the capture cut off. */
static bool digest_is_cut(const struct ospf_packet *packet)
{
    const struct cursor *payload = &packet->ip->payload;
    if (payload->captured == payload->end || packet->auth.digest_offset)
        return false;
    return auth_is_cryptographic(&packet->auth) ||
           (packet->version == 3 && packet->length < payload->end);
}

struct auth_verdict keyring_verify(struct keyring *ring, const struct ospf_packet *packet,
                                   const struct reporter *reporter)
{
    if (digest_is_cut(packet))
        return (struct auth_verdict){.status = AUTH_CUT};
    enum key_algorithm algorithm = algorithm_of(packet);
    struct auth_verdict verdict = {.status = AUTH_GOOD};
    size_t *hint = hint_for(ring, packet);
    bool must_fit = false, unknown = algorithm == KEY_UNKNOWN;
    for (size_t i = 0; i < ring->keys.count; i++) {
        size_t position = (*hint + i) % ring->keys.count;
        const struct held_key *held = &ring->keys.at[position];
        bool applies = key_is_for(&held->key, algorithm, packet);
        if (applies && key_fits(held, algorithm, packet, &verdict)) {
            *hint = position;
            return verdict;
        }
        unknown |= applies && held->key.algorithm == KEY_UNKNOWN;
        must_fit |= applies || key_guards(&held->key, packet->ip);
    }
    if (unknown)
        verdict.status = AUTH_UNKNOWN_ALGORITHM;
    else if (must_fit)
        verdict.status = AUTH_BAD;
    else
        verdict.status = packet->auth.type == AUTH_NONE ? AUTH_UNCHECKED : AUTH_NO_KEY;
    if (verdict.status == AUTH_BAD)
        report_failure(packet, algorithm, reporter);
    return verdict;
}
