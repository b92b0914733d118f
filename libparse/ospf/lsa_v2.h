/* The bodies of OSPFv2's LSAs: RFC 2328 A.4 and RFC 3101, with TOS entries read as RFC 4915's. */
#ifndef LIBPARSE_OSPF_LSA_V2_H
#define LIBPARSE_OSPF_LSA_V2_H

#include "libparse/ospf/dissect.h"

void read_v2_router(struct dissector *d);
void read_v2_network(struct dissector *d);
void read_v2_summary(struct dissector *d);
void read_v2_asbr_summary(struct dissector *d);
void read_v2_external(struct dissector *d);

#endif
