/* What routers do with the traffic for some targets. */
#ifndef LIBSPF_ANALYSIS_LOAD_BATCH_H
#define LIBSPF_ANALYSIS_LOAD_BATCH_H

#include "libspf/analysis/load/links.h"
#include "libspf/analysis/load/spread.h"
#include "libspf/analysis/loops/views.h"
#include "libspf/spf/trace.h"

/* Sums are made in a fixed number of parts, so that their rounding does not depend on threads. */
enum { PARTS = 8 };

/* A flag in a cell: an intra-area or inter-area route decides. */
enum { BY_INTERNAL_ROUTE = 1 << 15 };

/* A row has at most two choices for each target, before and after a failure, and they fit a cell.
 */
enum { MOST_TARGETS = (BY_INTERNAL_ROUTE - TRAFFIC_ENDS) / 2 };

/* Routers go by their positions among the model's. */
struct branch {
    uint32_t next; /* NO_INDEX where the traffic is delivered */
    struct hop_links links;
    bool last;
};

/* A cell is an enum traffic_end, or TRAFFIC_ENDS plus a position among the choices. */
struct router_row {
    struct pool *pool; /* NULL until traffic can come to the router */
    uint16_t *cells;
    const uint16_t *column_of; /* each target's position among the cells; NULL if it is its own */
    VEC(uint32_t) choices;     /* of each set of branches: the position of its first */
    VEC(struct branch) branches;
    bool *uncertain; /* for each cell; NULL if all are sure */
    struct doubt doubt;
};

struct aim {
    struct trace_question question;
    struct packet_class class;
    bool down;
};

struct batch {
    const struct load *load;
    const struct topology *topology;
    const struct offered_traffic *offered;
    const struct demand_group *groups;
    size_t count;
    struct aim *aims;
    struct area_views *views; /* NULL unless they spare decisions */
    uint32_t *members;        /* positions, or NO_INDEX */
    struct router_row *rows;
    VEC(uint32_t) queue; /* the routers that traffic can come to */
    size_t decided;      /* so many of them have their rows */
    struct routed_traffic parts[PARTS];
};

enum visit { UNSEEN, LISTED, EMPTIED };

struct descent {
    uint32_t router;
    const struct branch *next; /* to try, or NULL */
};

struct batch_worker {
    struct batch *batch;
    struct calculation *calculation;
    uint32_t *cells, *order;
    uint32_t *changed; /* of each router: 0, or 1 plus the cell that replaces its row's */
    size_t listed;
    uint8_t *visits;
    double *arriving;
    struct descent *stack;
};

/* With every target and a row for every router, or NULL if that is too large. */
struct batch *batch_of_all(struct pool *pool, const struct load *load,
                           const struct topology *topology, const struct offered_traffic *offered);
struct batch_worker *batch_worker_new(struct pool *pool, struct batch *batch);
/* `at_routers` is the result of trace_aim_at_routers. */
struct aim aim_at(struct pool *pool, const struct topology *topology,
                  const struct trace_question *at_routers, const struct traffic_target *to);
/* The same for a question that is already aimed. */
struct aim aim_by(struct pool *pool, struct trace_question question,
                  const struct traffic_target *to);
/* NO_INDEX if the model lacks the router. */
uint32_t router_position(const struct batch *batch, uint32_t id);

/* Runs the worker's calculation, and gives an empty map for cell_of_decision. */
struct map begin_row(const struct batch_worker *worker, uint32_t router);
struct decision decide_aim(const struct batch_worker *worker, const struct aim *aim);
/* It adds branches to the row as needed. */
uint32_t cell_of_decision(const struct batch_worker *worker, struct router_row *row,
                          struct map *known, const struct aim *aim,
                          const struct decision *decision);
/* Adds the traffic of a group of demands for one of the batch's targets. */
void spread_group(struct batch_worker *worker, struct routed_traffic *traffic, size_t target,
                  const struct demand_group *group);

/* Adds the routers on the paths from `source`, which may be NO_INDEX, to the worker's `order`. */
void list_paths_from(struct batch_worker *worker, uint32_t source, size_t target);
void forget_paths(struct batch_worker *worker);

static inline uint16_t row_cell(const struct router_row *row, size_t target)
{
    return row->cells[row->column_of ? row->column_of[target] : target];
}

/* NULL after a cell's last. */
static inline const struct branch *next_branch(const struct branch *branch)
{
    return branch->last ? NULL : branch + 1;
}

/* NULL if the traffic ends at the router. */
static inline const struct branch *cell_branches(const struct router_row *row, uint32_t cell)
{
    cell &= ~(uint32_t)BY_INTERNAL_ROUTE;
    return cell < TRAFFIC_ENDS ? NULL : &row->branches.at[row->choices.at[cell - TRAFFIC_ENDS]];
}

/* Of a router in the worker's `order`. */
static inline const struct branch *listed_branches(const struct batch_worker *worker,
                                                   uint32_t router)
{
    return cell_branches(&worker->batch->rows[router], worker->cells[router]);
}

#endif
