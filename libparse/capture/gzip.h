/* gzip input, through zlib: libarchive would lose the last 64 KB of a file that is cut off. */
#ifndef LIBPARSE_CAPTURE_GZIP_H
#define LIBPARSE_CAPTURE_GZIP_H

#include "libparse/capture/source.h"

/* Whether a gzip member starts here. */
bool gzip_follows(struct source *source);
/* The pool of `packed` owns the result. */
struct source *source_gunzipped(struct source *packed);

#endif
