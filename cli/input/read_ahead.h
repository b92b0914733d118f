/*
 * Packets in batches. A second thread reads, decodes and verifies the next batches while the caller
 * works on this one, and a batch tells which LSAs are about to come.
 */
#ifndef CLI_INPUT_READ_AHEAD_H
#define CLI_INPUT_READ_AHEAD_H

#include "libparse/reader.h"
#include "libspf/lsdb/lsdb.h"

/* Gives a reader's next packet, or NULL at the end. It may run on the second thread. */
typedef const struct ospf_packet *packet_source(void *context);
/* Gives whether it used the packet. */
typedef bool packet_handler(void *context, const struct ospf_packet *packet);

/*
 * Gives the rest of the reader's packets to `take`, and its problems to `reporter`,
 * in their order. Until it returns, nothing else may use the reader, its filter or their pools.
 */
void read_ahead(packet_source *next, struct reporter reporter, struct lsdb *db, bool threaded,
                packet_handler *take, void *context);

/* For the reader's reporter: true if the problem was put into a batch, and will come again. */
bool read_ahead_defers(const struct problem *problem);

#endif
