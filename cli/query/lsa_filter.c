#include "cli/query/lsa_filter.h"

#include <strings.h>

#include "cli/options/suggest.h"
#include "cli/query/lookup.h"
#include "libparse/ospf/lsa_types.h"

static const struct option_spec options[] = {
    {"type", 0, "TYPE,...", "only LSAs of these types, as router, external, 5 or 0x2009", true},
    {"id", 0, "ID", "only LSAs with this Link State ID", false},
    {"adv-router", 0, "R", "only LSAs from this router, by its id, name or address", false},
    {"router", 'r', "R", "the same as --adv-router", false},
    {"prefix", 0, "PREFIX|ADDRESS",
     "only LSAs with a prefix that contains this one or is inside it", false},
    {0},
};

const struct option_group lsa_filter_options = {
    "Selection", options, {&topology_options, &selection_options}};

/* A word of --type covers every encoding of the same job, in both versions. */
static const struct {
    const char *name;
    enum lsa_role role;
} role_names[] = {
    {"router", ROLE_ROUTER},
    {"network", ROLE_NETWORK},
    {"summary", ROLE_INTER_AREA_PREFIX},
    {"inter-area-prefix", ROLE_INTER_AREA_PREFIX},
    {"asbr-summary", ROLE_INTER_AREA_ROUTER},
    {"inter-area-router", ROLE_INTER_AREA_ROUTER},
    {"external", ROLE_EXTERNAL},
    {"nssa", ROLE_NSSA},
    {"nssa-external", ROLE_NSSA},
    {"link", ROLE_LINK},
    {"intra-area-prefix", ROLE_INTRA_AREA_PREFIX},
    {"opaque", ROLE_INFORMATION},
    {"unknown", ROLE_UNKNOWN},
};

struct lsa_filter {
    struct input_selection selection;
    unsigned roles; /* bit 1 << enum lsa_role */
    VEC(uint16_t) types;
    VEC(const char *) kinds;
    bool has_id, has_router;
    uint32_t id, router;
    struct ip_prefix prefix; /* of no family for all */
    struct topology_choice topology;
};

static bool add_type_number(struct pool *pool, struct lsa_filter *filter, const char *word)
{
    char *end = NULL;
    unsigned long type = strtoul(word, &end, strncasecmp(word, "0x", 2) == 0 ? 16 : 10);
    if (*word < '0' || *word > '9' || *end || type > UINT16_MAX)
        return false;
    VEC_PUSH(pool, filter->types, (uint16_t)type);
    return true;
}

static void add_type(struct pool *pool, struct lsa_filter *filter, const char *word)
{
    if (add_type_number(pool, filter, word))
        return;
    struct suggestion nearest = suggestion_for(word);
    for (size_t i = 0; i < COUNT_OF(role_names); i++) {
        suggestion_offer(&nearest, role_names[i].name);
        if (strcasecmp(word, role_names[i].name) == 0) {
            filter->roles |= 1U << role_names[i].role;
            return;
        }
    }
    for (size_t i = 0; lsa_type_at(i); i++) {
        suggestion_offer(&nearest, lsa_type_at(i)->kind.name);
        if (strcasecmp(word, lsa_type_at(i)->kind.name) == 0) {
            VEC_PUSH(pool, filter->kinds, lsa_type_at(i)->kind.name);
            return;
        }
    }
    die("--type takes an LSA type such as router, summary, external, 7 or 0x2009, not '%s'%s", word,
        suggestion_hint(&nearest, ""));
}

static uint32_t require_id(const char *text)
{
    uint32_t id = 0;
    if (!id_or_number_parse(text, &id))
        die("--id takes a Link State ID such as 10.0.0.1 or 5, not '%s'", text);
    return id;
}

static bool originates(const struct session *session, uint32_t router)
{
    VEC_EACH (const struct network, network, session->engine->networks)
        MAP_EACH (const struct lsdb_entry, entry, &network->model->instance->entries)
            if (entry->key.adv_router == router && entry->copies)
                return true;
    return false;
}

/* An ASBR in an area that the capture does not cover has LSAs here, but no router-LSA. */
static uint32_t require_originator(const struct session *session, const char *option,
                                   const char *text)
{
    size_t count = 0;
    const uint32_t *named = names_match(session->pool, session->db->names, text, &count);
    uint32_t router = count == 1 ? named[0] : 0;
    if ((id_parse(text, &router) || count == 1) && originates(session, router))
        return router;
    return require_router(session, option, text);
}

struct lsa_filter *lsa_filter_new(const struct session *session)
{
    const struct invocation *invocation = session->invocation;
    struct lsa_filter *filter = POOL_NEW(session->pool, struct lsa_filter);
    require_known_area(session);
    filter->selection = session->selection;
    filter->topology = topologies_given(session, "all");
    struct text_list types = option_words(invocation, "type");
    for (size_t i = 0; i < types.count; i++)
        add_type(session->pool, filter, types.at[i]);
    const char *id = option_text(invocation, "id");
    filter->has_id = id != NULL;
    filter->id = id ? require_id(id) : 0;
    if (option_flag(invocation, "router") && option_flag(invocation, "adv-router"))
        die("choose one of --router and --adv-router, which mean the same");
    const char *option = option_flag(invocation, "router") ? "router" : "adv-router";
    const char *router = option_text(invocation, option);
    filter->has_router = router && strcmp(router, "all") != 0;
    filter->router = filter->has_router ? require_originator(session, option, router) : 0;
    const char *prefix = option_text(invocation, "prefix");
    if (prefix && !prefix_parse(prefix, &filter->prefix))
        die("--prefix takes a prefix or an address, not '%s'", prefix);
    return filter;
}

/* In OSPFv3 a bare function code will do, so that 5 finds 0x4005. */
static bool passes_type(const struct lsa_filter *filter, const struct listed_lsa *listed)
{
    uint16_t type = listed->copy->header.type;
    VEC_EACH (const uint16_t, wanted, filter->types)
        if (*wanted == type || *wanted == (type & FUNCTION_CODE))
            return true;
    for (size_t i = 0; i < filter->kinds.count; i++)
        if (strcmp(filter->kinds.at[i], listed->kind->name) == 0)
            return true;
    return filter->roles & 1U << listed->kind->role ||
           (!filter->roles && !filter->types.count && !filter->kinds.count);
}

/* If it passes for one topology, `digest` becomes that topology's. */
static bool passes_topology(const struct lsa_filter *filter, const struct model *model,
                            const struct listed_lsa *listed, struct lsa_digest *digest)
{
    for (unsigned id = 0; id < TOPOLOGIES && !filter->topology.all; id++) {
        if (!lsa_serves_topology(listed, digest, id) ||
            !chooses_topology(&filter->topology, model, id))
            continue;
        struct lsa lsa = copy_lsa(listed->copy);
        *digest = lsa_digest_in(&lsa, &model->instance->context, id);
        return true;
    }
    return filter->topology.all;
}

bool lsa_filter_passes(const struct lsa_filter *filter, const struct model *model,
                       const struct listed_lsa *listed, struct lsa_digest *digest)
{
    const struct lsa_key *key = &listed->entry->key;
    if ((filter->has_id && key->id != filter->id) ||
        (filter->has_router && key->adv_router != filter->router) || !passes_type(filter, listed) ||
        (filter->selection.has_area &&
         !lsa_is_in_area(model->instance, listed, filter->selection.area)))
        return false;
    const struct ip_prefix *prefix = filter->prefix.address.family ? &filter->prefix : NULL;
    struct lsa lsa = copy_lsa(listed->copy);
    *digest = lsa_digest(&lsa, &model->instance->context, prefix);
    return (!prefix || digest->has_wanted_prefix) && passes_topology(filter, model, listed, digest);
}
