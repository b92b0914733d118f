/* The file of --keys: lines of "[PREFIX] [ALGORITHM] [KEY-ID] KEY", or CSV with a header. */
#ifndef CLI_INPUT_KEYS_FILE_H
#define CLI_INPUT_KEYS_FILE_H

#include "libparse/ospf/auth.h"

/* A line that makes no sense ends the run; no message quotes the file. The pool owns the keys. */
struct keyring *keys_file_read(struct pool *pool, const char *path);

#endif
