#include "libparse/ospf/trailer.h"

#include "libparse/ospf/lls.h"
#include "libparse/ospf/names.h"

enum {
    V2_AUTH_DATA_SIZE = 8,
    EXTENDED_SEQUENCE_SIZE = 8,
    V3_TRAILER_HEADER_SIZE = 16,
    V3_TRAILER_HMAC = 1,
};

const struct value_name auth_type_names[] = {
    {AUTH_NONE, "none"},
    {AUTH_SIMPLE, "simple"},
    {AUTH_CRYPTOGRAPHIC, "cryptographic"},
    {AUTH_EXTENDED_SEQUENCE, "extended-sequence"},
    {0, NULL},
};

static const struct value_name trailer_type_names[] = {{V3_TRAILER_HMAC, "hmac"}, {0, NULL}};

/* All eight bytes, padding included, so that masking them hides the length too. */
static void read_secret(struct dissector *d, const char *name, enum field_type type)
{
    const uint8_t *bytes = field_take(d, name, V2_AUTH_DATA_SIZE);
    if (showing(d))
        show_field(d, (struct field){name, type, .size = V2_AUTH_DATA_SIZE, .secret = true,
                                     .bytes = bytes});
}

/* A damaged AuType must not lay a password bare: that has no zeros in front, and no digest. */
static bool looks_like_password(const struct dissector *d, const struct ospf_packet *packet)
{
    enum { AUTH_LENGTH_AT = 3, SHORTEST_DIGEST = 16 };
    size_t digest_size = peek(d, AUTH_LENGTH_AT, 1);
    return peek(d, 0, 2) && (digest_size < SHORTEST_DIGEST ||
                             packet->length + digest_size > d->in.at + bytes_left(d));
}

/* RFC 2328 D.1 to D.3, and RFC 7474 3. */
void read_v2_authentication(struct dissector *d, struct ospf_packet *packet)
{
    struct authentication *auth = &packet->auth;
    auth->type = (uint8_t)field_enum(d, "auth_type", 1, auth_type_names);
    if (auth_is_cryptographic(auth) && looks_like_password(d, packet)) {
        note_oddity(d, d->in.at, "auth_data", "does not fit the type of authentication");
        read_secret(d, "auth_data", FIELD_BYTES);
        return;
    }
    switch (auth->type) {
    case AUTH_NONE:
        /* It may hold anything, such as a password that is configured but not in use. */
        if (d->fields && (peek(d, 0, 4) || peek(d, 4, 4)))
            read_secret(d, "auth_data", FIELD_BYTES);
        else
            (void)field_take(d, "auth_data", V2_AUTH_DATA_SIZE);
        break;
    case AUTH_SIMPLE:
        read_secret(d, "password", FIELD_TEXT);
        break;
    case AUTH_CRYPTOGRAPHIC:
        field_reserved(d, 2);
        auth->key_id = field_u8(d, "key_id");
        auth->digest_size = field_u8(d, "auth_length");
        auth->sequence = field_u32(d, "auth_seq");
        break;
    case AUTH_EXTENDED_SEQUENCE:
        field_reserved(d, 3);
        auth->digest_size = field_u8(d, "auth_length");
        auth->key_id = field_u32(d, "key_id");
        break;
    default:
        read_secret(d, "auth_data", FIELD_BYTES);
    }
}

static void read_digest(struct dissector *d, struct authentication *auth)
{
    size_t offset = d->in.at;
    field_bytes(d, "digest", FIELD_BYTES, auth->digest_size);
    auth->digest_offset = dissect_ok(d) ? offset : 0;
}

/* RFC 7474 does not say whether the length counts the sequence number; a digest's size tells. */
static void read_extended_sequence(struct dissector *d, struct authentication *auth)
{
    enum { MD5 = 16, SHA1 = 20, SHA256 = 32, SHA384 = 48, SHA512 = 64 };
    int rest = auth->digest_size - EXTENDED_SEQUENCE_SIZE;
    bool ends_packet = bytes_left(d) == (size_t)auth->digest_size + EXTENDED_SEQUENCE_SIZE;
    if (!ends_packet &&
        (rest == MD5 || rest == SHA1 || rest == SHA256 || rest == SHA384 || rest == SHA512))
        auth->digest_size = (uint16_t)rest;
    auth->sequence = field_u64(d, "auth_seq");
}

static bool v3_trailer_follows(const struct dissector *d)
{
    return bytes_left(d) >= V3_TRAILER_HEADER_SIZE && peek(d, 0, 2) == V3_TRAILER_HMAC &&
           peek(d, 2, 2) >= V3_TRAILER_HEADER_SIZE && peek(d, 2, 2) <= bytes_left(d);
}

/* RFC 7166 4.1. */
static void read_v3_trailer(struct dissector *d, struct authentication *auth)
{
    auth->type = AUTH_CRYPTOGRAPHIC;
    (void)field_enum(d, "auth_type", 2, trailer_type_names);
    auth->digest_size = (uint16_t)(field_u16(d, "auth_length") - V3_TRAILER_HEADER_SIZE);
    field_reserved(d, 2);
    auth->key_id = field_u16(d, "key_id");
    auth->sequence = field_u64(d, "auth_seq");
    read_digest(d, auth);
}

/* In OSPFv3 the bit is L if a block follows, sound or not, or if the capture hides what follows. */
static bool has_mt_bit(const struct dissector *d, const struct ospf_packet *packet, size_t lls)
{
    if (packet->version == 2)
        return packet->options & V2_OPTION_MT;
    bool hidden = bytes_left(d) >= LLS_HEADER_SIZE && cursor_available(&d->in) < LLS_HEADER_SIZE;
    return packet->options & V3_OPTION_L_OR_MT && dissect_ok(d) && !lls && !hidden;
}

void read_trailers(struct dissector *d, struct ospf_packet *packet)
{
    struct authentication *auth = &packet->auth;
    bool v2_digest = packet->version == 2 && auth->digest_size;
    if (v2_digest && auth->type == AUTH_EXTENDED_SEQUENCE)
        read_extended_sequence(d, auth);
    if (v2_digest)
        read_digest(d, auth);
    size_t size = lls_size(d, packet);
    packet->mt_bit = has_mt_bit(d, packet, size);
    if (!bytes_left(d))
        return;
    struct dissector after = {.in = d->in};
    field_reserved(&after, size);
    bool v3_trailer = packet->version == 3 && v3_trailer_follows(&after);
    if (size)
        packet->has_lls =
            read_lls(d, size, packet->version, v3_trailer || auth_is_cryptographic(auth));
    if (v3_trailer)
        read_v3_trailer(d, auth);
    field_rest(d, "trailing");
}
