/* Models of seeded random networks with several areas. The net's pool owns them. */
#ifndef TESTS_SUPPORT_REGULAR_NET_H
#define TESTS_SUPPORT_REGULAR_NET_H

#include "tests/support/net.h"

/* As operators build them: a backbone of six routers, and two areas with two ABRs each. */
const struct model *regular_network(struct net *net, uint64_t seed);
/* The same, with one router drained or down. */
const struct model *drained_network(struct net *net, uint64_t seed);
/* The same, with some routers in the exclusion mode, or without MT-OSPFv3. */
const struct model *mixed_network(struct net *net, uint64_t seed);
/* The same, with a virtual link whose ABRs have just the summaries that the rules call for. */
const struct model *transit_network(struct net *net, uint64_t seed);
/* The same, but the capture lacks a router's LSAs or an area. */
const struct model *incomplete_network(struct net *net, uint64_t seed);
/* One-sided links, virtual links, anycast prefixes and forwarding addresses of every sort. */
const struct model *irregular_network(struct net *net, uint64_t seed);

#endif
