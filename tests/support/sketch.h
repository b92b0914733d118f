/* Random networks, and their tables by a naive calculation that shares nothing with libspf. */
#ifndef TESTS_SUPPORT_SKETCH_H
#define TESTS_SUPPORT_SKETCH_H

#include "tests/support/net.h"

enum {
    SKETCH_ROUTERS = 9,
    SKETCH_AREAS = 3, /* the backbone, a transit area, and one of any kind */
    SKETCH_TRANSIT_AREA = 1,
    SKETCH_LAYERS = 2, /* sets of metrics: the default topology's and another's */
    SKETCH_PREFIXES = 48,
    SKETCH_OTHER_TOPOLOGY = 32,
};

/* Prefix n is 10.n.0.0/16, and its forwarding address is 10.n.0.99. Prefix 0 means none. */

struct sketch_link {
    enum plan_link_kind kind;
    unsigned area, prefix; /* a virtual link's area is the backbone */
    unsigned count, routers[4];
    uint32_t costs[4][SKETCH_LAYERS]; /* 0 where that end does not advertise it */
};

struct sketch_value {
    uint32_t metric; /* 0 if absent */
    bool type1;
    unsigned forwarding;
};

struct sketch_advert {
    enum advert_kind kind;
    unsigned area, router;
    unsigned target; /* a prefix, or an ASBR */
    struct sketch_value values[SKETCH_LAYERS];
};

struct sketch {
    struct pool *pool;
    enum area_kind kinds[SKETCH_AREAS];
    bool attached[SKETCH_ROUTERS][SKETCH_AREAS];
    bool boundary[SKETCH_ROUTERS];
    unsigned prefixes; /* the last in use */
    VEC(struct sketch_link) links;
    VEC(struct sketch_advert) adverts;
};

/* The pool owns the result. */
struct sketch *sketch_random(struct pool *pool, uint64_t seed);
/* The description of routers R0 and upwards, with one layer or, given SKETCH_LAYERS, all. */
const char *sketch_text(const struct sketch *sketch, unsigned layer);

/* In a set of next hops, bit n is router n. */
enum { NAIVE_ATTACHED = 1 << SKETCH_ROUTERS, NAIVE_HOST = 2 << SKETCH_ROUTERS };
enum naive_type { NAIVE_NONE, NAIVE_INTRA, NAIVE_INTER, NAIVE_EXT1, NAIVE_EXT2 };

struct naive_route {
    enum naive_type type;
    uint32_t type2_cost, cost;
    unsigned hops, area;
    bool preferred; /* by RFC 2328 16.4.1 */
};

struct naive_table {
    struct naive_route networks[SKETCH_PREFIXES];
    struct naive_route asbrs[SKETCH_AREAS][SKETCH_ROUTERS];
    bool backbone_connection;
};

struct naive_table naive_table(const struct sketch *sketch, unsigned layer, unsigned root,
                               bool rfc1583);

#endif
