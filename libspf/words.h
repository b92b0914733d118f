/* English that the analyses and the program both write. */
#ifndef LIBSPF_WORDS_H
#define LIBSPF_WORDS_H

#include <stddef.h>

/* What comes before an item of "a, b and c". */
static inline const char *list_joint(size_t position, size_t count)
{
    if (!position)
        return "";
    return position + 1 == count ? " and " : ", ";
}

/* How many of a list to name in the room of `most`, so that "and 1 more" is never said. */
static inline size_t list_named(size_t count, size_t most)
{
    return count <= most ? count : most - 1;
}

#endif
