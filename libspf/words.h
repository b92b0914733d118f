/* English that the analyses and the program both write. */
#ifndef LIBSPF_WORDS_H
#define LIBSPF_WORDS_H

#include "libparse/base/address.h"

#include <stdio.h>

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

/* An area in text is "1", or dotted if the id is too large to be meant as a number. */
static inline bool area_is_dotted(uint32_t area)
{
    return area > UINT16_MAX;
}

static inline struct short_text area_id_text(uint32_t area)
{
    if (area_is_dotted(area))
        return id_text(area);
    struct short_text number = {0};
    number.length = (uint8_t)snprintf(number.text, sizeof number.text, "%u", area);
    return number;
}

#endif
