#include "libspf/analysis/checks/watch.h"

struct watch *watch_new(struct lsdb *db)
{
    struct watch *watch = POOL_NEW(db->pool, struct watch);
    watch->history = history_new(db);
    watch->db = db;
    return watch;
}
