/* Instances and topologies, as every command names them. */
#ifndef CLI_ANSWERS_LABELS_H
#define CLI_ANSWERS_LABELS_H

#include "libspf/model/model.h"

/* "OSPFv2", "OSPFv3 instance 64". */
struct short_text instance_id_text(uint8_t version, uint8_t instance);
struct short_text instance_text(const struct model *model);
/* "32", or "1 (multicast)". */
struct short_text topology_text(const struct model *model, unsigned id);

#endif
