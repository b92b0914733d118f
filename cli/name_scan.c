#include "cli/name_scan.h"

#include <sys/stat.h>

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

/* -1 unless they can all be read twice. */
static int64_t total_size(const struct capture_options *files)
{
    int64_t size = 0;
    for (size_t i = 0; i < files->path_count; i++) {
        struct stat status;
        if (strcmp(files->paths[i], "-") == 0 || strncmp(files->paths[i], "/dev/", 5) == 0 ||
            stat(files->paths[i], &status) != 0 || !S_ISREG(status.st_mode))
            return -1;
        size += status.st_size;
    }
    return size;
}

void names_scan_ahead(const struct invocation *invocation, const struct input *input, bool needed)
{
    int64_t size = total_size(&input->options.capture);
    if (size < 0 || (size > QUICKLY_READ && !needed))
        return;
    struct pool *scratch = pool_new(invocation->pool);
    struct reader_options options = input->options;
    options.capture.reporter = (struct reporter){0};
    options.filter = NULL;
    struct reader *reader = reader_open(scratch, &options);
    for (const struct ospf_packet *packet; (packet = reader_next(reader));)
        names_from_packet(invocation->names, packet);
    pool_free(scratch);
}
