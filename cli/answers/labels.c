#include "cli/answers/labels.h"

#include <stdio.h>

#include "cli/output/out.h"
#include "libspf/model/topology_names.h"

struct short_text instance_id_text(uint8_t version, uint8_t instance)
{
    struct short_text name = {0};
    int length =
        instance ? snprintf(name.text, sizeof name.text, "OSPFv%u instance %u", version, instance)
                 : snprintf(name.text, sizeof name.text, "OSPFv%u", version);
    name.length = (uint8_t)length;
    return name;
}

struct short_text instance_text(const struct model *model)
{
    return instance_id_text(model->version, model->instance_id);
}

struct short_text topology_text(const struct model *model, unsigned id)
{
    const char *name = topology_name(model->version, id);
    struct short_text text = number_text(id);
    if (name)
        text.length = (uint8_t)snprintf(text.text, sizeof text.text, "%u (%s)", id, name);
    return text;
}
