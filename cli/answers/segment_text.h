/* What `neighbors` says of a link. */
#ifndef CLI_ANSWERS_SEGMENT_TEXT_H
#define CLI_ANSWERS_SEGMENT_TEXT_H

#include "cli/output/table.h"
#include "libspf/analysis/segments/segments.h"

enum { WIDEST_MATRIX = 24 }; /* in routers */

struct segment_writer {
    struct out *out;
    struct table *table; /* for the caller to finish */
    bool text, verbose, omits_neighbors;
    uint64_t links; /* written so far */
};

struct segment_writer segment_writer_make(struct out *out, bool verbose);
/* A row for each interface; in text under a title, and with a hybrid link's costs. */
void write_segment(struct segment_writer *writer, const struct segment *segment,
                   const struct model *model);

/* Parts of that text: the rows without their neighbors, and the costs in one topology. */
void write_interfaces(struct out *out, const struct segment *segment);
void write_cost_matrix(struct out *out, const struct segment *segment, const struct model *model,
                       unsigned topology, size_t indent);
const char *segment_type_text(const struct segment *segment);
/* "BDR" in text, and "bdr" in data. NULL if the interface names no DR. */
const char *role_text(const struct ospf_interface *interface, bool text);

#endif
