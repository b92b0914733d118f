/* The registered MT-IDs: RFC 4915 3.7 for OSPFv2, draft-ietf-ospf-mt-ospfv3-03 for OSPFv3. */
#ifndef LIBSPF_MODEL_TOPOLOGY_NAMES_H
#define LIBSPF_MODEL_TOPOLOGY_NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* "default", "management" and so on; NULL for an MT-ID that has no name in that version. */
const char *topology_name(uint8_t version, unsigned topology);
/* False if that version has no such name. Case does not matter. */
bool topology_named(uint8_t version, const char *name, unsigned *topology);
/* Every name of either version, some twice; NULL past the last. */
const char *topology_name_at(size_t position);

#endif
