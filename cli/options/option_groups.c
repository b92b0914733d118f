#include "cli/options/option_groups.h"

#include "cli/message.h"
#include "libparse/base/address.h"

#define OPTIONS(...) ((const struct option_spec[]){__VA_ARGS__, {0}})

const struct option_group file_output_options = {
    .title = "Output",
    .options =
        OPTIONS({"output", 'o', "FILE", "write to FILE; an error leaves no partial file", false},
                {"force", 0, NULL, "let -o replace a capture or a router's printout", false}),
};

const struct option_group json_output_options = {
    .title = "Output",
    .options = OPTIONS({"json", 0, NULL, "write JSON Lines: one object per line", false},
                       {"color", 0, "WHEN", "auto (on a terminal), always or never", false}),
    .includes = {&file_output_options},
};

const struct option_group output_options = {
    .title = "Output",
    .options = OPTIONS({"csv", 0, NULL, "write CSV, with a header row", false}),
    .includes = {&json_output_options},
};

const struct option_group instance_options = {
    .title = "Selection",
    .options = OPTIONS({"ospf", 0, "2|3", "only this version of OSPF", false},
                       {"instance", 0, "N", "only this instance id", false},
                       {"process", 0, "[R:]ID|R|all",
                        "in printouts, only this OSPF process, or this router's process", false},
                       {"vrf", 0, "NAME", "in printouts, only this VRF", false}),
};

const struct option_group selection_options = {
    .title = "Selection",
    .options = OPTIONS({"area", 0, "A", "only this area, as 1 or 0.0.0.1", false}),
    .includes = {&instance_options},
};

const struct option_group router_options = {
    .title = "Selection",
    .options = OPTIONS({"router", 'r', "R|all", "a router, by its id, name or address", false}),
};

const struct option_group topology_options = {
    .title = "Selection",
    .options = OPTIONS({"topology", 't', "ID|NAME|all", "a topology, by its MT-ID or name", false}),
};

static uint32_t require_area(const char *text)
{
    uint32_t area = 0;
    if (!id_or_number_parse(text, &area))
        die("--area takes an area such as 1 or 0.0.0.1, not '%s'", text);
    return area;
}

struct input_selection selection_given(const struct invocation *invocation)
{
    const char *area = option_text(invocation, "area");
    int version = option_choice(invocation, "ospf", CHOICES("2", "3"), -1);
    return (struct input_selection){
        .version = version < 0 ? 0 : (uint8_t)(2 + version),
        .has_instance = option_flag(invocation, "instance"),
        .instance = (uint8_t)option_number(invocation, "instance", 0, UINT8_MAX, 0),
        .has_area = area != NULL,
        .area = area ? require_area(area) : 0,
    };
}

bool reads_a_pipe(struct text_list files)
{
    for (size_t i = 0; i < files.count; i++)
        if (strcmp(files.at[i], "-") == 0)
            return true;
    return false;
}
