/* The configuration that a model rests on and no packet states outright. */
#ifndef LIBSPF_ANALYSIS_INFERENCE_H
#define LIBSPF_ANALYSIS_INFERENCE_H

#include "libspf/model/model.h"

enum setting {
    SETTING_AREA_KIND,
    SETTING_EXCLUSION,
    SETTING_EXTENDED,
    SETTING_FAMILY,
    SETTING_RFC1583,
    SETTINGS
};

enum inferred_for { FOR_NETWORK, FOR_AREAS, FOR_ROUTERS, FOR_TOPOLOGIES };

/* All that have one value of one setting, on the same evidence. */
struct inference {
    enum setting setting;
    const char *value; /* static */
    enum evidence from;
    enum inferred_for subject;
    VEC(uint32_t) ids; /* sorted */
};

struct inferences {
    struct inference *at;
    size_t count, capacity;
};

/* By setting; only those that bear on this network. The pool owns them. */
struct inferences inferences_of(struct pool *pool, const struct model *model);

#endif
