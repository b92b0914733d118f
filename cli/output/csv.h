/* RFC 4180 fields that a spreadsheet will not run. */
#ifndef CLI_OUTPUT_CSV_H
#define CLI_OUTPUT_CSV_H

#include "cli/output/out.h"

/* `text` has been through out_untrusted. A newline in it becomes "; ". */
void csv_field(struct out *out, const char *text, size_t size);

#endif
