#include "libspf/analysis/checks/watch.h"

struct watch *watch_new(struct lsdb *db)
{
    struct watch *watch = POOL_NEW(db->pool, struct watch);
    watch->history = history_new(db);
    watch->db = db;
    watch->neighbors = neighbors_new(db->pool);
    lsdb_observe(db, &watch->neighbors->observer);
    return watch;
}
