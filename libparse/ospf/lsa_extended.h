/* The bodies of OSPFv3's extended LSAs: RFC 8362. */
#ifndef LIBPARSE_OSPF_LSA_EXTENDED_H
#define LIBPARSE_OSPF_LSA_EXTENDED_H

#include "libparse/ospf/dissect.h"

void read_extended_router(struct dissector *d);
void read_extended_network(struct dissector *d);
void read_extended_inter_area_prefix(struct dissector *d);
void read_extended_inter_area_router(struct dissector *d);
void read_extended_external(struct dissector *d);
void read_extended_link(struct dissector *d);
void read_extended_intra_area_prefix(struct dissector *d);

#endif
