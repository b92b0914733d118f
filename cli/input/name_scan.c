#include "cli/input/name_scan.h"

#include "cli/progress.h"
#include "libparse/ospf/packet_walk.h"

enum { QUICKLY_READ = 16 << 20 };

void names_from_packet(struct names *names, const struct ospf_packet *packet)
{
    if (packet->auth.status == AUTH_BAD || packet->error.status != READ_OK)
        return;
    if (packet->type == PACKET_HELLO)
        names_claim(names, packet->router, &packet->ip->source);
    if (packet->type != PACKET_UPDATE)
        return;
    struct lsa_context context = {.version = packet->version, .instance = packet->instance};
    struct packet_walk walk = packet_walk(packet);
    for (struct lsa lsa; packet_next_lsa(&walk, &lsa);)
        names_from_lsa(names, &lsa, &context, packet->frame->time);
}

void names_scan_ahead(const struct invocation *invocation, const struct input *input, bool needed)
{
    if (input->size < 0 || (input->size > QUICKLY_READ && !needed))
        return;
    struct pool *scratch = pool_new(invocation->pool);
    struct reader_options options = input->options;
    options.capture.reporter = (struct reporter){0};
    options.capture.printout = NULL;
    options.filter = NULL;
    struct reader *reader = reader_open(scratch, &options);
    for (const struct ospf_packet *packet; (packet = reader_next(reader));)
        names_from_packet(invocation->names, packet);
    pool_free(scratch);
    progress_set(0);
}
