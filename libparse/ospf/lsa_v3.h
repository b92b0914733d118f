/* The bodies of OSPFv3's LSAs: RFC 5340 A.4, in the address families of RFC 5838. */
#ifndef LIBPARSE_OSPF_LSA_V3_H
#define LIBPARSE_OSPF_LSA_V3_H

#include "libparse/ospf/dissect.h"

void read_v3_router(struct dissector *d);
void read_v3_network(struct dissector *d);
void read_v3_inter_area_prefix(struct dissector *d);
void read_v3_inter_area_router(struct dissector *d);
void read_v3_external(struct dissector *d);
void read_v3_link(struct dissector *d);
void read_v3_intra_area_prefix(struct dissector *d);

/* For formats that nest them: flags and options, and one interface description. Both yield. */
void read_v3_router_flags(struct dissector *d);
void read_v3_router_link(struct dissector *d);

#endif
