/* Host names for a command that streams packets, and so has no database to collect them. */
#ifndef CLI_INPUT_NAME_SCAN_H
#define CLI_INPUT_NAME_SCAN_H

#include "cli/input/input.h"

/* Adds the host names that the packet announces, and the user's name for its source address. */
void names_from_packet(struct names *names, const struct ospf_packet *packet);
/*
 * Reads the files once beforehand, silently, so that the first packets have their names too. It
 * does nothing to a pipe, nor to large files unless the names are `needed`.
 */
void names_scan_ahead(const struct invocation *invocation, const struct input *input, bool needed);

#endif
