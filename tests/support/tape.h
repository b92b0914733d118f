/* A capture in memory. */
#ifndef TESTS_SUPPORT_TAPE_H
#define TESTS_SUPPORT_TAPE_H

#include "libspf/lsdb/lsdb.h"
#include "tests/support/wire.h"

/* The time stamp of a moment in a test, such as AT(0.25). */
#define AT(seconds) (INT64_C(1700000000) * SECOND + (int64_t)((seconds) * (double)SECOND))

struct tape {
    struct pool *pool;
    struct frame *at;
    size_t count, capacity;
};

void tape_add(struct tape *tape, const struct wire_packet *packet);

/* These share the frames' bytes with the original, and keep their numbers and time stamps. */
struct tape tape_reversed(struct pool *pool, const struct tape *tape);
/* The frames up to and including a time stamp. */
struct tape tape_until(struct pool *pool, const struct tape *tape, int64_t time);
/* Each frame comes one to three times, in an order that the seed decides. */
struct tape tape_shuffled(struct pool *pool, const struct tape *tape, uint64_t seed);

/* A bad packet checksum goes to the database's reporter, as it does in the program. */
void tape_play(const struct tape *tape, struct lsdb *db);
void tape_write_pcap(const struct tape *tape, const char *path);

/* A number below `bound`, from a generator that is the same on every machine. */
size_t random_below(uint64_t *state, size_t bound);

#endif
