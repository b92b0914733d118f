/* What an LSA says, in a few words. */
#ifndef CLI_ANSWERS_LSA_GIST_H
#define CLI_ANSWERS_LSA_GIST_H

#include "cli/output/out.h"
#include "libspf/analysis/listing.h"

void out_lsa_gist(struct out *out, uint8_t version, const struct listed_lsa *listed,
                  const struct lsa_digest *digest);
/* To follow a whole gist: the neighbors and prefixes that it only counts. */
void out_lsa_members(struct out *out, const struct listed_lsa *listed,
                     const struct lsa_context *context, const struct lsa_digest *digest);
/* To follow a packet's whole gist: the prefixes of an update's LSAs. */
void out_carried_prefixes(struct out *out, const struct ospf_packet *packet,
                          const struct lsa_context *context);

#endif
