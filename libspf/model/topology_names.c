#include "libspf/model/topology_names.h"

#include <strings.h>

#include "libparse/base/pool.h"

/* An MT-ID's first row gives its name; a later one is a second way to ask for it. */
static const struct {
    uint8_t version, topology;
    const char *name;
} names[] = {
    {2, 0, "default"},        {2, 1, "multicast"},      {2, 2, "management"},
    {2, 1, "ipv4-multicast"}, {3, 0, "default"},        {3, 1, "management"},
    {3, 2, "ipv4-unicast"},   {3, 3, "ipv6-multicast"}, {3, 4, "ipv4-multicast"},
    {3, 3, "multicast"},
};

const char *topology_name(uint8_t version, unsigned topology)
{
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i].version == version && names[i].topology == topology)
            return names[i].name;
    return NULL;
}

bool topology_named(uint8_t version, const char *name, unsigned *topology)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (names[i].version == version && strcasecmp(names[i].name, name) == 0) {
            *topology = names[i].topology;
            return true;
        }
    }
    return false;
}

const char *topology_name_at(size_t position)
{
    return position < COUNT_OF(names) ? names[position].name : NULL;
}
