/* What the words of a command line refer to in a loaded session. A miss ends the run. */
#ifndef CLI_QUERY_LOOKUP_H
#define CLI_QUERY_LOOKUP_H

#include "cli/session.h"

/* A router by its id, name or address, in any of the networks. */
bool find_router(const struct session *session, const char *text, uint32_t *router);
/* The same, or one that only sent packets; else an error about `option` with the nearest match. */
uint32_t require_router(const struct session *session, const char *option, const char *text);

/* The same with no exit: NULL, or else what is wrong, as an untrusted clause. */
const char *look_up_router(const struct session *session, const char *text, uint32_t *found);
/* Also finds a router that has no LSA, if a link leads to it. */
const char *look_up_neighbor(const struct session *session, const char *text, uint32_t *found);
/* Adds the ids of the routers, and of those that their links lead to. */
void note_named_routers(struct map *routers, const struct engine *engine);

/* The first router that printed its database and has a router-LSA there. */
bool find_printing_router(const struct session *session, uint32_t *id);
/* --router. Without it, that one or else the one that sent most packets, as a note says. */
struct router_choice {
    bool all, none; /* `none`: the database has no routers */
    uint32_t id;
};

struct router_choice routers_given(const struct session *session);

/* A name may stand for another MT-ID in each version. */
struct topology_choice {
    bool all;
    const char *name; /* or NULL, and then `id` counts */
    unsigned id;
};

/* An MT-ID, a registered name or "all". */
struct topology_choice parse_topology(const char *option, const char *text);
/* The same, which some network must have. */
struct topology_choice require_topology(const struct session *session, const char *option,
                                        const char *text);
/* --topology, or `fallback` ("0" or "all") without it. */
struct topology_choice topologies_given(const struct session *session, const char *fallback);
/* Whether the model has that topology, and the choice covers it. */
bool chooses_topology(const struct topology_choice *choice, const struct model *model, unsigned id);

/* --prefix, or one of no family without it. */
struct ip_prefix prefix_given(const struct invocation *invocation);

/* --area, if given, must be one that some network has. */
void require_known_area(const struct session *session);

#endif
