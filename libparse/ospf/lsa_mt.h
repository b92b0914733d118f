/* The bodies of MT-OSPFv3's LSAs: draft-ietf-ospf-mt-ospfv3-03 section 20. */
#ifndef LIBPARSE_OSPF_LSA_MT_H
#define LIBPARSE_OSPF_LSA_MT_H

#include "libparse/ospf/dissect.h"

void read_mt_router(struct dissector *d);
void read_mt_network(struct dissector *d);
void read_mt_inter_area_prefix(struct dissector *d);
void read_mt_inter_area_router(struct dissector *d);
void read_mt_external(struct dissector *d);
void read_mt_link(struct dissector *d);
void read_mt_intra_area_prefix(struct dissector *d);

#endif
