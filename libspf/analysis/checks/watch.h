/* The observers whose memory of the packets the checks draw on. */
#ifndef LIBSPF_ANALYSIS_CHECKS_WATCH_H
#define LIBSPF_ANALYSIS_CHECKS_WATCH_H

#include "libspf/analysis/check.h"

struct watch {
    const struct lsdb *db;
};

#endif
