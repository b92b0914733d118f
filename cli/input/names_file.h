/* The file of --names: hosts style, or CSV with an id or address and a name in either order. */
#ifndef CLI_INPUT_NAMES_FILE_H
#define CLI_INPUT_NAMES_FILE_H

#include "libspf/lsdb/names.h"

/* Warns of each line that it cannot use. A file with no name at all ends the run. */
void names_file_read(struct pool *pool, const char *path, struct names *names);

#endif
