#include "libparse/base/address.h"

#include <arpa/inet.h>
#include <stdlib.h>

struct ip_address address_ipv4(uint32_t value)
{
    return (struct ip_address){
        FAMILY_IPV4,
        {(uint8_t)(value >> 24), (uint8_t)(value >> 16), (uint8_t)(value >> 8), (uint8_t)value}};
}

struct ip_address address_from(enum family family, const uint8_t *bytes, size_t size)
{
    struct ip_address address = {.family = (uint8_t)family};
    size_t room = family_bits(family) / 8;
    if (bytes)
        memcpy(address.bytes, bytes, size < room ? size : room);
    return address;
}

uint32_t address_as_u32(const struct ip_address *address)
{
    const uint8_t *p = address->bytes;
    return (uint32_t)p[0] << 24 | (uint32_t)p[1] << 16 | (uint32_t)p[2] << 8 | p[3];
}

bool address_is_zero(const struct ip_address *address)
{
    static const uint8_t zero[sizeof address->bytes];
    return memcmp(address->bytes, zero, sizeof zero) == 0;
}

bool address_is_multicast(const struct ip_address *address)
{
    return address->family == FAMILY_IPV4 ? address->bytes[0] >> 4 == 0xE
                                          : address->bytes[0] == 0xFF;
}

struct ip_prefix prefix_make(struct ip_address address, unsigned length)
{
    unsigned bits = family_bits(address.family);
    if (length >= bits)
        return (struct ip_prefix){address, (uint8_t)bits};
    address.bytes[length / 8] &= (uint8_t)(0xFF00 >> length % 8);
    for (unsigned at = length / 8 + 1; at < bits / 8; at++)
        address.bytes[at] = 0;
    return (struct ip_prefix){address, (uint8_t)length};
}

struct ip_prefix prefix_host(struct ip_address address)
{
    return prefix_make(address, family_bits(address.family));
}

unsigned mask_length(uint32_t mask)
{
    return mask == UINT32_MAX ? 32 : (unsigned)__builtin_clz(~mask);
}

uint32_t mask_of_length(unsigned length)
{
    return length >= 32 ? UINT32_MAX : ~(UINT32_MAX >> length);
}

bool prefix_holds(const struct ip_prefix *prefix, const struct ip_address *address)
{
    unsigned whole = prefix->length / 8U, rest = prefix->length % 8U;
    if (prefix->address.family != address->family)
        return false;
    for (unsigned i = 0; i < whole; i++) /* too few bytes to be worth a call of memcmp */
        if (prefix->address.bytes[i] != address->bytes[i])
            return false;
    return !rest || (prefix->address.bytes[whole] ^ address->bytes[whole]) >> (8 - rest) == 0;
}

bool prefix_covers(const struct ip_prefix *outer, const struct ip_prefix *inner)
{
    return outer->length <= inner->length && prefix_holds(outer, &inner->address);
}

static void append_octet(struct short_text *out, uint8_t value)
{
    if (value >= 100)
        out->text[out->length++] = (char)('0' + value / 100);
    if (value >= 10)
        out->text[out->length++] = (char)('0' + value / 10 % 10);
    out->text[out->length++] = (char)('0' + value % 10);
}

struct short_text id_text(uint32_t id)
{
    struct short_text out = {0};
    for (int shift = 24; shift >= 0; shift -= 8) {
        append_octet(&out, (uint8_t)(id >> shift));
        if (shift)
            out.text[out.length++] = '.';
    }
    return out;
}

struct short_text address_text(const struct ip_address *address)
{
    if (address->family == FAMILY_IPV4)
        return id_text(address_as_u32(address));
    struct short_text out = {0};
    if (address->family == FAMILY_IPV6 &&
        inet_ntop(AF_INET6, address->bytes, out.text, sizeof out.text))
        out.length = (uint8_t)strlen(out.text);
    return out;
}

struct short_text prefix_text(const struct ip_prefix *prefix)
{
    struct short_text out = address_text(&prefix->address);
    if (out.length) {
        out.text[out.length++] = '/';
        append_octet(&out, prefix->length);
    }
    return out;
}

bool id_parse(const char *text, uint32_t *id)
{
    struct ip_address address;
    if (!address_parse(text, &address) || address.family != FAMILY_IPV4)
        return false;
    *id = address_as_u32(&address);
    return true;
}

bool address_parse(const char *text, struct ip_address *address)
{
    bool ipv6 = strchr(text, ':') != NULL;
    *address = (struct ip_address){.family = ipv6 ? FAMILY_IPV6 : FAMILY_IPV4};
    return inet_pton(ipv6 ? AF_INET6 : AF_INET, text, address->bytes) == 1;
}

bool prefix_parse(const char *text, struct ip_prefix *prefix)
{
    char head[INET6_ADDRSTRLEN] = {0};
    size_t size = strcspn(text, "/");
    struct ip_address address;
    if (size >= sizeof head || !address_parse(memcpy(head, text, size), &address))
        return false;
    unsigned long length = family_bits(address.family);
    if (text[size]) {
        const char *digits = text + size + 1;
        if (!*digits || digits[strspn(digits, "0123456789")])
            return false;
        length = strtoul(digits, NULL, 10);
    }
    if (length > family_bits(address.family))
        return false;
    *prefix = prefix_make(address, (unsigned)length);
    return true;
}
