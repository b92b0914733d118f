/* The steps over a packet's LSAs and their headers. They are inline, as a capture has millions. */
#ifndef LIBPARSE_OSPF_PACKET_WALK_H
#define LIBPARSE_OSPF_PACKET_WALK_H

#include "libparse/ospf/lsa_header.h"
#include "libparse/ospf/packet.h"

/* The slow paths of the next two. The second finds why there is no whole LSA, and gives false. */
bool packet_walk_entry(struct packet_walk *walk, struct lsa_header *header);
bool packet_walk_fail_lsa(struct packet_walk *walk);

/* Of a DD, an ack or a request; a request has the type, id and advertising router alone. */
static inline bool packet_next_header(struct packet_walk *walk, struct lsa_header *header)
{
    if (!cursor_left(&walk->in))
        return false;
    if (walk->packet->type == PACKET_REQUEST || cursor_available(&walk->in) < LSA_HEADER_SIZE)
        return packet_walk_entry(walk, header);
    lsa_header_from(walk->packet->version, take_bytes(&walk->in, LSA_HEADER_SIZE), header);
    walk->count++;
    return true;
}

/* The bytes of the whole LSA that comes next, or NULL. The cursor stays where it is. */
DISSECT_INLINE const uint8_t *peek_lsa(const struct cursor *in, uint8_t version,
                                       struct lsa_header *header)
{
    size_t available = cursor_available(in);
    if (available < LSA_HEADER_SIZE)
        return NULL;
    lsa_header_from(version, in->bytes + in->at, header);
    return header->length >= LSA_HEADER_SIZE && header->length <= available ? in->bytes + in->at
                                                                            : NULL;
}

/* Only whole LSAs are given. Neither checksum nor body has been looked at. */
DISSECT_INLINE bool packet_next_lsa(struct packet_walk *walk, struct lsa *lsa)
{
    if (walk->count >= walk->packet->lsa_count || !cursor_ok(&walk->in))
        return false;
    if (!peek_lsa(&walk->in, walk->packet->version, &lsa->header)) {
        (void)packet_walk_fail_lsa(walk);
        return false;
    }
    lsa->bytes = take_cursor(&walk->in, lsa->header.length);
    walk->count++;
    return true;
}

#endif
