#include "libparse/ospf/names.h"

#include "libparse/ospf/packet.h"

/* MOSPF's bit, RFC 1584; RFC 5340 has retired it. */
enum { OPTION_MC = 0x04 };

#define V2_OPTION_NAMES(nssa_bit)                                                                  \
    {                                                                                              \
        {V2_OPTION_DN, "DN"}, {V2_OPTION_O, "O"}, {OPTION_DC, "DC"}, {V2_OPTION_L, "L"},           \
            {OPTION_N, nssa_bit}, {OPTION_MC, "MC"}, {OPTION_E, "E"}, {V2_OPTION_MT, "MT"},        \
            {0, NULL},                                                                             \
    }

#define V3_OPTION_NAMES(shared_bit)                                                                \
    {                                                                                              \
        {V3_OPTION_AT, "AT"}, {V3_OPTION_L_OR_MT, shared_bit}, {V3_OPTION_AF, "AF"},               \
            {OPTION_DC, "DC"}, {V3_OPTION_R, "R"}, {OPTION_N, "N"}, {OPTION_MC, "MC"},             \
            {OPTION_E, "E"}, {V3_OPTION_V6, "V6"}, {0, NULL},                                      \
    }

const struct flag_name v2_option_names[] = V2_OPTION_NAMES("N");
const struct flag_name v2_nssa_lsa_option_names[] = V2_OPTION_NAMES("P");
const struct flag_name v3_option_names[] = V3_OPTION_NAMES("MT");
const struct flag_name v3_lls_option_names[] = V3_OPTION_NAMES("L");

const struct flag_name router_flag_names[] = {
    {ROUTER_H, "H"}, {ROUTER_NT, "Nt"}, {ROUTER_W, "W"}, {ROUTER_V, "V"},
    {ROUTER_E, "E"}, {ROUTER_B, "B"},   {0, NULL},
};

const struct flag_name prefix_option_names[] = {
    {PREFIX_N, "N"},   {PREFIX_DN, "DN"}, {PREFIX_P, "P"},
    {PREFIX_LA, "LA"}, {PREFIX_NU, "NU"}, {0, NULL},
};

const struct flag_name external_flag_names[] = {
    {EXTERNAL_E, "E"},
    {EXTERNAL_F, "F"},
    {EXTERNAL_T, "T"},
    {0, NULL},
};

const struct value_name link_type_names[] = {
    {LINK_POINT_TO_POINT, "point-to-point"},
    {LINK_TRANSIT, "transit"},
    {LINK_STUB, "stub"},
    {LINK_VIRTUAL, "virtual"},
    {0, NULL},
};
