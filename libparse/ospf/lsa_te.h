/* Traffic engineering LSAs of both versions: RFC 3630, 4203, 5329, 5392 and 7471. */
#ifndef LIBPARSE_OSPF_LSA_TE_H
#define LIBPARSE_OSPF_LSA_TE_H

#include "libparse/ospf/dissect.h"

void read_te(struct dissector *d);

#endif
