/* Cisco IOS and IOS-XE, and the forms that differ from it in a few words: IOS-XR, NX-OS, Arista. */
#include "libparse/ospf/lsa_types.h"
#include "libparse/printout/vendor.h"

/* The others say "show ip ospf". */
static bool is_xr_command(const char *command)
{
    char verb[WORD_SIZE];
    return scan_pattern(scan_word(command, verb), "ospf");
}

/* "(10.0.0.1) (Process ID 1, VRF red)", or "(10.0.0.1) (Instance ID 1) (VRF red)". */
static const char *read_process(struct parser *parser, uint8_t version, const char *text)
{
    char process[WORD_SIZE], vrf[WORD_SIZE];
    const char *rest = scan_word(scan_pattern(text, "~process id"), process);
    bool is_cisco = rest;
    if (!rest)
        rest = scan_word(scan_pattern(text, "~instance id"), process);
    bool has_vrf = scan_word(scan_pattern(rest ? rest : text, "~vrf"), vrf);
    bool is_xr = is_xr_command(parser->command) && (version == 2 || has_vrf);
    if (is_cisco && (is_xr || scan_pattern(rest, ", vrf")))
        parser_vendor(parser, &vendor_cisco_xr);
    else if (is_cisco)
        parser_vendor(parser, has_vrf ? &vendor_cisco_nxos : &vendor_cisco_ios);
    parser_process(parser, version, process, vrf);
    uint32_t router;
    if (scan_dotted(scan_pattern(text, "("), &router))
        parser_router(parser, router);
    return NULL;
}

static const char *read_v2_process(struct parser *parser, const char *text)
{
    return read_process(parser, 2, text);
}

static const char *read_v3_process(struct parser *parser, const char *text)
{
    return read_process(parser, 3, text);
}

/* IOS: "OSPFv3 1 address-family ipv6 vrf red (router-id 10.0.0.1)". */
static bool read_address_family(struct parser *parser, const char *line)
{
    char process[WORD_SIZE], vrf[WORD_SIZE];
    uint32_t router;
    const char *rest =
        scan_pattern(scan_word(scan_pattern(line, "ospfv3"), process), "address-family");
    if (!scan_dotted(scan_pattern(rest, "~(router-id"), &router))
        return false;
    scan_word(scan_pattern(rest, "ipv@ vrf"), vrf);
    /* The two families of a process have a database each. */
    size_t length = strlen(process);
    if (scan_pattern(rest, "ipv4") && length + sizeof "-ipv4" <= sizeof process)
        memcpy(process + length, "-ipv4", sizeof "-ipv4");
    parser_vendor(parser, &vendor_cisco_ios);
    parser_process(parser, 3, process, vrf);
    parser_router(parser, router);
    return true;
}

static void read_interface(struct parser *parser, const char *text)
{
    char name[WORD_SIZE];
    text = scan_pattern(text, "~interface");
    if (scan_word(text && *text == ':' ? text + 1 : text, name))
        parser->place.interface = parser_keep(parser, name);
}

static const char *read_type(struct parser *parser, const char *text)
{
    draft_read(parser, DRAFT_TYPE, text);
    if (parser->draft.values[DRAFT_TYPE] == V3_LSA_LINK)
        read_interface(parser, text);
    return NULL;
}

/* "TOS 0 Metrics: 10", "MTID 32 Metrics: 1", "MTID: 0  Metric: 10" or "TOS: 0". */
static const char *read_topology(struct parser *parser, const char *text)
{
    text = scan_blanks(text);
    text = scan_blanks(*text == ':' ? text + 1 : text);
    return *text >= '0' && *text <= '9' ? draft_read(parser, DRAFT_TOPOLOGY, text) : NULL;
}

/* "64, Options: None, Metric: 10": these options are not the LSA's. */
static const char *read_prefix_length(struct parser *parser, const char *text)
{
    text = draft_read(parser, DRAFT_PREFIX_LENGTH, text);
    const char *options = scan_pattern(text, ", options:");
    return options ? draft_read(parser, DRAFT_PREFIX_OPTIONS, options) : text;
}

/* NX-OS prints a prefix's options on a line of their own. */
static const char *read_options(struct parser *parser, const char *text)
{
    const struct lsa_draft *draft = &parser->draft;
    bool of_prefix = draft->entries.count && entry_has(VEC_LAST(draft->entries), DRAFT_PREFIX) &&
                     !entry_has(VEC_LAST(draft->entries), DRAFT_PREFIX_OPTIONS);
    return draft_read(parser, of_prefix ? DRAFT_PREFIX_OPTIONS : DRAFT_OPTIONS, text);
}

static const struct label labels[] = {
    {"ospf router with id", .read = read_v2_process},
    {"ospfv3 router with id", .read = read_v3_process},
    {"ls age:", DRAFT_AGE, NULL},
    {"options:", .read = read_options},
    {"ls type:", .read = read_type},
    {"link state id:", DRAFT_ID, NULL},
    {"advertising router:", DRAFT_ADV_ROUTER, NULL},
    {"ls seq number:", DRAFT_SEQUENCE, NULL},
    {"checksum:", DRAFT_CHECKSUM, NULL},
    {"length:", DRAFT_LENGTH, NULL},
    {"number of links:", DRAFT_COUNT, NULL},
    {"link connected to:", DRAFT_LINK_TYPE, NULL},
    {"(link id)~:", DRAFT_LINK_ID, NULL},
    {"(link data)~:", DRAFT_LINK_DATA, NULL},
    {"number of mtid metrics:", DRAFT_TOPOLOGY_COUNT, NULL},
    {"number of tos metrics:", DRAFT_TOPOLOGY_COUNT, NULL},
    {"tos", .read = read_topology},
    {"mtid", .read = read_topology},
    {"metric:", DRAFT_METRIC, NULL},
    {"metric type:", DRAFT_METRIC_TYPE, NULL},
    {"metrics:", DRAFT_METRIC, NULL},
    {"network mask:", DRAFT_MASK, NULL},
    {"mask:", DRAFT_MASK, NULL},
    {"attached router:", DRAFT_ATTACHED_ROUTER, NULL},
    {"forward address:", DRAFT_FORWARDING_ADDRESS, NULL},
    {"forwarding address:", DRAFT_FORWARDING_ADDRESS, NULL},
    {"external route tag:", DRAFT_TAG, NULL},
    {"route tag:", DRAFT_TAG, NULL},
    {"tag:", DRAFT_TAG, NULL},
    /* OSPFv3 */
    {"link metric:", DRAFT_METRIC, NULL},
    {"local interface id:", DRAFT_LINK_DATA, NULL},
    {"neighbor interface id:", DRAFT_NEIGHBOR_INTERFACE, NULL},
    {"neighbor (dr) interface id:", DRAFT_NEIGHBOR_INTERFACE, NULL},
    {"neighbor router id:", DRAFT_LINK_ID, NULL},
    {"neighbor (dr) router id:", DRAFT_LINK_ID, NULL},
    {"destination router id:", DRAFT_DESTINATION_ROUTER, NULL},
    {"router priority:", DRAFT_PRIORITY, NULL},
    {"link local address:", DRAFT_LINK_LOCAL_ADDRESS, NULL},
    {"link-local address:", DRAFT_LINK_LOCAL_ADDRESS, NULL},
    {"referenced lsa type:", DRAFT_REFERENCED_TYPE, NULL},
    {"referenced link state id:", DRAFT_REFERENCED_ID, NULL},
    {"referenced advertising router:", DRAFT_REFERENCED_ROUTER, NULL},
    {"number of prefixes:", DRAFT_COUNT, NULL},
    {"prefix address:", DRAFT_PREFIX, NULL},
    {"prefix length:", .read = read_prefix_length},
    {NULL, DRAFT_NONE, NULL},
};

static bool read_flag(struct parser *parser, const char *line)
{
    static const struct {
        const char *pattern;
        uint8_t flag;
    } flags[] = {
        {"area border router", ROUTER_B},    {"as boundary router", ROUTER_E},
        {"as border router", ROUTER_E}, /* NX-OS */
        {"virtual link endpoint", ROUTER_V}, {"unconditional nssa translator", ROUTER_NT},
    };
    for (size_t i = 0; parser->draft.seen && i < COUNT_OF(flags); i++)
        if (scan_pattern(line, flags[i].pattern)) {
            draft_set(parser, DRAFT_FLAGS, flags[i].flag);
            return true;
        }
    return false;
}

/* The text after "Link States" in a title such as "Router Link States (Area 0)", or NULL. */
static const char *after_title(const char *line)
{
    const char *ending = " Link States", *words = strstr(line, ending);
    if (!words && !strchr(line, ':')) /* FRR: "Area-Local Opaque-LSA (Area 0.0.0.0)" */
        words = strstr(line, ending = " Opaque-LSA");
    const char *rest = words ? scan_blanks(words + strlen(ending)) : NULL;
    return rest && (!*rest || *rest == '(') ? rest : NULL;
}

static bool read_title(struct parser *parser, const char *line)
{
    const char *rest = after_title(line), *unread = NULL;
    if (!rest)
        return false;
    draft_end(parser);
    uint32_t area;
    parser->place.has_area = false;
    if (scan_whole(scan_number(scan_pattern(rest, "~area"), &area)))
        parser_area(parser, area);
    parser->place.interface = "";
    read_interface(parser, rest);
    uint16_t type = lsa_type_named(parser->place.version, line, &unread);
    parser->section_type = 0;
    if (type == V3_LSA_LINK || type >= V3_LSA_ROUTER)
        parser->place.version = 3;
    if (type)
        parser_section(parser, type);
    return true;
}

/* An id, or 0 for a host name. */
static const char *scan_listed_id(const char *text, uint32_t *id)
{
    char word[WORD_SIZE];
    text = scan_word(text, word);
    if (!scan_whole(scan_number(word, id)))
        *id = 0;
    return text;
}

/* "Link ID, ADV Router, Age, Seq#, Checksum". Most OSPFv3 listings lack the first and the last. */
static bool read_row(struct parser *parser, const char *line, bool has_id)
{
    struct lsa_header header = {.type = parser->section_type};
    uint32_t age = 0, checksum = 0;
    const char *text = has_id ? scan_listed_id(line, &header.id) : line;
    text = scan_whole(scan_decimal(scan_listed_id(text, &header.adv_router), &age));
    const char *after_dna = scan_pattern(text, "(dna)");
    text = scan_hex(scan_pattern(after_dna ? after_dna : text, "0x"), &header.sequence);
    if (!text)
        return false;
    if (has_id)
        scan_hex(scan_pattern(text, "0x"), &checksum);
    header.age = (uint16_t)(age < MAX_AGE ? age : MAX_AGE);
    header.checksum = (uint16_t)checksum;
    parser_listed(parser, &header);
    return true;
}

static bool read_unlabelled(struct parser *parser, const char *line)
{
    if (read_flag(parser, line) || read_title(parser, line) || read_address_family(parser, line))
        return true;
    return parser->section_type && !parser->draft.seen &&
           (read_row(parser, line, true) || read_row(parser, line, false));
}

static bool claims(const char *line)
{
    return scan_pattern(line, "ls age:") || scan_pattern(line, "ospf router with id") ||
           scan_pattern(line, "ospfv3 router with id") ||
           scan_pattern(line, "ospfv3 @ address-family") || after_title(line);
}

#define V2_COMMANDS(before, after)                                                                 \
    before "router" after "\n" before "network" after "\n" before "summary" after "\n" before      \
           "asbr-summary" after "\n" before "external" after "\n" before "nssa-external" after     \
           "\n" before "opaque-area" after
#define V3_COMMANDS(before, after)                                                                 \
    before "router" after "\n" before "network" after "\n" before "prefix" after "\n" before       \
           "inter-area prefix" after "\n" before "inter-area router" after "\n" before             \
           "external" after "\n" before "nssa-external" after "\n" before "link" after

const struct vendor vendor_cisco_ios = {
    .about = {"Cisco IOS", V2_COMMANDS("show ip ospf database ", ""),
              V3_COMMANDS("show ipv6 ospf database ", "")},
    .labels = labels,
    .tlv_labels = cisco_tlv_labels,
    .claims = claims,
    .read_unlabelled = read_unlabelled,
};

const struct vendor vendor_cisco_xr = {
    .about = {"Cisco IOS-XR", V2_COMMANDS("show ospf database ", ""),
              V3_COMMANDS("show ospfv3 database ", "")},
    .base = &vendor_cisco_ios,
};

const struct vendor vendor_cisco_nxos = {
    .about = {"Cisco NX-OS", "show ip ospf database detail vrf all",
              "show ospfv3 database detail vrf all"},
    .base = &vendor_cisco_ios,
};

const struct vendor vendor_arista = {
    .about = {"Arista EOS", "show ip ospf database detail", "show ipv6 ospf database detail"},
    .base = &vendor_cisco_ios,
    .signs = (const char *const[]){"ospf router with id (~) (instance id",
                                   "ospfv3 router with id (~) (instance id", NULL},
};
