/* BIRD 1, 2 and 3: reads the graph. Indentation may be lost, so only the words count. */
#include "libparse/printout/bird.h"

#include <ctype.h>

#include "libparse/printout/command.h"

struct bird_state {
    struct bird_graph graph;
    uint32_t area;
    bool in_area, in_other_asbrs;
    bool open; /* lines belong to the last vertex */
};

/* Unlike a pattern, a keyword keeps its case and ends at a blank. */
static const char *keyword(const char *text, const char *word)
{
    size_t length = strlen(word);
    if (!text)
        return NULL;
    text = scan_blanks(text);
    if (strncmp(text, word, length) != 0 || (text[length] && !strchr(" \t", text[length])))
        return NULL;
    return text + length;
}

static bool at_end(const char *text)
{
    return text && !*scan_blanks(text);
}

static const char *scan_prefix(const char *text, struct ip_prefix *prefix)
{
    char word[WORD_SIZE];
    text = scan_word(text, word);
    return text && strchr(word, '/') && prefix_parse(word, prefix) ? text : NULL;
}

/* A prefix; or "[DR's address]" if OSPFv2 has no network-LSA; or OSPFv3's "[DR-interface]". */
static const char *scan_network(const char *text, struct bird_item *item, bool *v3)
{
    const char *inside = scan_pattern(text, "[");
    if (!inside)
        return scan_prefix(text, &item->prefix);
    text = scan_dotted(inside, &item->id);
    if (text && *text == '-') {
        text = scan_decimal(text + 1, &item->interface);
        *v3 = true;
    }
    return scan_pattern(text, "]");
}

static const char *scan_terms(const char *text, struct bird_item *item)
{
    const char *rest = keyword(text, "metric2");
    item->type2 = rest != NULL;
    text = scan_decimal(rest ? rest : keyword(text, "metric"), &item->metric);
    if ((rest = keyword(text, "via")))
        text = scan_address(rest, &item->via);
    if ((rest = keyword(text, "tag")))
        text = scan_hex(rest, &item->tag);
    return text;
}

static void end_graph(struct parser *parser)
{
    struct bird_state *state = parser->state;
    if (state->graph.pool) {
        bird_infer_lsas(parser, &state->graph);
        pool_free(state->graph.pool);
    }
    *state = (struct bird_state){0};
}

static struct bird_vertex *open_vertex(struct bird_state *state)
{
    return state->open ? VEC_LAST(state->graph.vertices) : NULL;
}

static void begin_vertex(struct parser *parser, struct bird_item name)
{
    struct bird_state *state = parser->state;
    if (!state->graph.pool)
        state->graph.pool = pool_new(parser->pool);
    VEC_PUSH(state->graph.pool, state->graph.vertices,
             (struct bird_vertex){.name = name,
                                  .area = state->area,
                                  .in_area = state->in_area,
                                  .whole = !state->in_area});
    state->open = true;
}

/* After a LAN, "router X" was taken for a member. Only this line shows that it began a vertex. */
static void take_distance(struct parser *parser, bool reachable, uint32_t distance)
{
    struct bird_vertex *vertex = open_vertex(parser->state);
    if (vertex && vertex->whole && vertex->name.kind == BIRD_NETWORK && vertex->items.count &&
        VEC_LAST(vertex->items)->kind == BIRD_ROUTER) {
        begin_vertex(parser, vertex->items.at[--vertex->items.count]);
    } else if (!vertex || vertex->whole) {
        parser_damaged(parser, "the line that names this router or network is missing");
        ((struct bird_state *)parser->state)->open = false;
        return;
    }
    vertex = open_vertex(parser->state);
    vertex->whole = true;
    vertex->reachable = reachable;
    vertex->distance = distance;
}

static bool take_item(struct parser *parser, enum bird_kind kind, const char *text, bool priced)
{
    struct bird_state *state = parser->state;
    struct bird_vertex *vertex = open_vertex(state);
    struct bird_item item = {.kind = kind, .line = parser->line.number};
    if (kind == BIRD_NETWORK)
        text = scan_network(text, &item, &state->graph.v3);
    else if (kind == BIRD_VLINK || kind == BIRD_ROUTER || kind == BIRD_XROUTER)
        text = scan_dotted(text, &item.id);
    else
        text = scan_prefix(text, &item.prefix);
    bool on_lan = vertex && vertex->name.kind == BIRD_NETWORK;
    bool names_vertex = at_end(text) && (kind == BIRD_NETWORK || (kind == BIRD_ROUTER && !on_lan));
    if (names_vertex) {
        begin_vertex(parser, item);
        return true;
    }
    if (!at_end(priced && !(on_lan && kind == BIRD_ROUTER) ? scan_terms(text, &item) : text))
        return false;
    /* A DR's externals may be printed again below its LAN. */
    if (on_lan && kind == BIRD_EXTERNAL)
        return true;
    if (!vertex || (on_lan && priced && kind != BIRD_ROUTER))
        return false;
    state->graph.v3 |= item.prefix.address.family == FAMILY_IPV6;
    state->graph.has_ipv4 |= item.prefix.address.family == FAMILY_IPV4;
    VEC_PUSH(state->graph.pool, vertex->items, item);
    return true;
}

static bool read_item(struct parser *parser, const char *line)
{
    static const struct {
        const char *word;
        enum bird_kind kind;
        bool priced;
    } rows[] = {
        {"router", BIRD_ROUTER, true},     {"stubnet", BIRD_STUBNET, true},
        {"external", BIRD_EXTERNAL, true}, {"xnetwork", BIRD_XNETWORK, true},
        {"network", BIRD_NETWORK, true},   {"address", BIRD_STUBNET, false},
        {"xrouter", BIRD_XROUTER, true},   {"nssa-ext", BIRD_NSSA_EXT, true},
        {"vlink", BIRD_VLINK, true},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *rest = keyword(line, rows[i].word);
        if (!rest)
            continue;
        if (!take_item(parser, rows[i].kind, rest, rows[i].priced))
            parser_damaged(parser, "a line of BIRD's graph is truncated or unreadable");
        return true;
    }
    return false;
}

static bool is_area_title(const char *line)
{
    uint32_t area = 0;
    return at_end(scan_dotted(keyword(line, "area"), &area));
}

/* Only the command names the protocol, and tells the graph from the one that has no prefixes. */
static void begin_graph(struct parser *parser)
{
    char *protocol = ((struct bird_state *)parser->state)->graph.protocol;
    if (!command_argument(parser, "all", 3, protocol) || !isalpha((unsigned char)*protocol))
        *protocol = '\0';
    if (strstr(parser->command, "ospf topo")) {
        parser_process(parser, 2, protocol, NULL);
        parser_damaged(parser,
                       "'show ospf topology' prints no prefixes; use 'show ospf state all'");
    }
}

static bool read_line(struct parser *parser, const char *line)
{
    struct bird_state *state = parser->state;
    uint32_t number = 0;
    if (at_end(scan_dotted(keyword(line, "area"), &number))) {
        if (state->in_other_asbrs || number <= state->area) /* areas are printed in order */
            end_graph(parser);
        if (!state->in_area)
            begin_graph(parser);
        state->area = number;
        state->in_area = true;
        state->open = false;
        return true;
    }
    if (keyword(line, "BIRD") && strstr(line, "ready.")) {
        end_graph(parser);
        return true;
    }
    if (!state->in_area && !state->in_other_asbrs)
        return false;
    if (at_end(keyword(keyword(line, "other"), "ASBRs"))) {
        state->in_other_asbrs = true;
        state->in_area = state->open = false;
    } else if (at_end(scan_decimal(keyword(line, "distance"), &number))) {
        take_distance(parser, true, number);
    } else if (at_end(keyword(line, "unreachable"))) {
        take_distance(parser, false, 0);
    } else if (at_end(scan_dotted(keyword(line, "dr"), &number)) && state->open &&
               open_vertex(state)->name.kind == BIRD_NETWORK) {
        open_vertex(state)->name.id = number;
    } else {
        return read_item(parser, line);
    }
    return true;
}

const struct vendor vendor_bird = {
    .about = {"BIRD", "birdc show ospf state all", "birdc show ospf state all"},
    .claims = is_area_title,
    .read_line = read_line,
    .finish = end_graph,
    .state_size = sizeof(struct bird_state),
};
