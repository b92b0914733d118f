/* The names of bits and values that several layouts share. */
#ifndef LIBPARSE_OSPF_NAMES_H
#define LIBPARSE_OSPF_NAMES_H

#include "libparse/ospf/dissect.h"

/* One bit is P in an NSSA-LSA and N anywhere else (RFC 3101 appendix A). */
extern const struct flag_name v2_option_names[];
extern const struct flag_name v2_nssa_lsa_option_names[];
/* One bit is L where an LLS block follows (RFC 5613), and MT-OSPFv3's MT anywhere else. */
extern const struct flag_name v3_option_names[];
extern const struct flag_name v3_lls_option_names[];

extern const struct flag_name router_flag_names[];
extern const struct flag_name prefix_option_names[];
extern const struct flag_name external_flag_names[];
extern const struct value_name link_type_names[];
extern const struct value_name auth_type_names[];

static inline const char *auth_type_text(uint32_t type)
{
    const char *name = value_name(auth_type_names, type);
    return name ? name : "unknown";
}

/* RFC 5340 A.4.7. */
enum external_flag { EXTERNAL_T = 0x01, EXTERNAL_F = 0x02, EXTERNAL_E = 0x04 };

#endif
