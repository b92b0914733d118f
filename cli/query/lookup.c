#include "cli/query/lookup.h"

#include "cli/options/suggest.h"
#include "cli/query/senders.h"
#include "libspf/analysis/inventory.h"
#include "libspf/model/topology_names.h"
#include "libspf/words.h"

static bool is_known(const struct session *session, uint32_t router)
{
    VEC_EACH (const struct network, network, session->engine->networks)
        if (model_router(network->captured, router))
            return true;
    return session->other_routers && map_find(session->other_routers, &router);
}

static bool find_by_address(const struct session *session, const char *text, uint32_t *router)
{
    struct ip_address address;
    if (!address_parse(text, &address))
        return false;
    VEC_EACH (const struct network, network, session->engine->networks) {
        const struct owned_address *owner = model_owner(network->captured, &address);
        if (owner) {
            *router = owner->router;
            return true;
        }
    }
    return false;
}

/* Sets `clash` for a name that several routers share. */
static bool find_by_name(const struct session *session, const char *text, uint32_t *router,
                         const char **clash)
{
    size_t count = 0;
    const uint32_t *ids = names_match(session->pool, session->db->names, text, &count);
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        if (!is_known(session, ids[i]))
            continue;
        if (found && !*clash)
            *clash = pool_printf(session->pool, "'%s' names both %s and %s; give the router's id",
                                 text, router_text(session->db->names, *router).text,
                                 router_text(session->db->names, ids[i]).text);
        *router = ids[i];
        found = true;
    }
    return found;
}

static bool find_any(const struct session *session, const char *text, uint32_t *router,
                     const char **clash)
{
    return (id_parse(text, router) && is_known(session, *router)) ||
           find_by_address(session, text, router) || find_by_name(session, text, router, clash);
}

bool find_router(const struct session *session, const char *text, uint32_t *router)
{
    const char *clash = NULL;
    bool found = find_any(session, text, router, &clash);
    if (clash)
        die("%s", clash);
    return found;
}

const char *look_up_router(const struct session *session, const char *text, uint32_t *found)
{
    const char *clash = NULL;
    if (find_any(session, text, found, &clash) || find_sender(session, text, found))
        return clash;
    struct suggestion suggestion = suggestion_for(text);
    VEC_EACH (const struct network, network, session->engine->networks) {
        VEC_EACH (const struct router, router, network->model->routers) {
            const char *name = router_name(session->invocation->out, router->id);
            suggestion_offer(&suggestion, id_text(router->id).text);
            if (name)
                suggestion_offer(&suggestion, name);
        }
    }
    return pool_printf(session->pool, "there is no router '%s' in the database%s", text,
                       suggestion.found ? suggestion_hint(&suggestion, "")
                                        : "; 'ospfscope lsdb' lists them");
}

void note_named_routers(struct map *routers, const struct engine *engine)
{
    VEC_EACH (const struct network, network, engine->networks) {
        VEC_EACH (const struct router, router, network->captured->routers)
            (void)map_intern(routers, &router->id, NULL);
        VEC_EACH (const struct area, area, network->captured->areas)
            VEC_EACH (const struct link, link, area->links)
                if (link->type != LINK_TRANSIT)
                    (void)map_intern(routers, &link->neighbor, NULL);
    }
}

const char *look_up_neighbor(const struct session *session, const char *text, uint32_t *found)
{
    const char *error = look_up_router(session, text, found);
    if (!error)
        return NULL;
    struct session wider = *session;
    wider.pool = pool_new(session->pool);
    struct map routers = map_make(wider.pool, sizeof *found, sizeof *found);
    wider.other_routers = &routers;
    note_named_routers(&routers, session->engine);
    error = look_up_router(&wider, text, found) ? error : NULL;
    pool_free(wider.pool);
    return error;
}

uint32_t require_router(const struct session *session, const char *option, const char *text)
{
    uint32_t found = 0;
    const char *error = look_up_router(session, text, &found);
    if (error)
        die("--%s: %s", option, error);
    return found;
}

bool find_printing_router(const struct session *session, uint32_t *id)
{
    const struct input_selection *selection = &session->selection;
    VEC_EACH (const struct network, network, session->engine->networks) {
        const struct router *router =
            printing_router(network->model, selection->has_area ? &selection->area : NULL);
        if (router) {
            *id = router->id;
            return true;
        }
    }
    return false;
}

static struct router_choice default_of_all(const struct session *session)
{
    const struct input_selection *selection = &session->selection;
    struct router_choice choice = {.none = true};
    uint64_t most = 0;
    VEC_EACH (const struct network, network, session->engine->networks) {
        const struct router *router =
            busiest_router(network->model, selection->has_area ? &selection->area : NULL);
        if (router && (choice.none || packets_sent(network->model, router->id) > most)) {
            most = packets_sent(network->model, router->id);
            choice = (struct router_choice){.id = router->id};
        }
    }
    if (choice.none)
        return choice;
    bool printed = find_printing_router(session, &choice.id);
    struct out *name = out_to_memory(session->pool, session->invocation->out);
    name->color = false;
    out_router(name, choice.id);
    say_note("showing %s, %s; choose another with --router", out_string(name),
             printed ? "which printed the database"
             : most  ? "which sent the most packets"
                     : "which has the lowest router id");
    return choice;
}

struct router_choice routers_given(const struct session *session)
{
    const char *text = option_text(session->invocation, "router");
    if (!text)
        return default_of_all(session);
    if (strcmp(text, "all") == 0)
        return (struct router_choice){.all = true};
    return (struct router_choice){.id = require_router(session, "router", text)};
}

bool chooses_topology(const struct topology_choice *choice, const struct model *model, unsigned id)
{
    unsigned chosen = choice->id;
    if (!model->has_topology[id])
        return false;
    return choice->all ||
           ((!choice->name || topology_named(model->version, choice->name, &chosen)) &&
            chosen == id);
}

struct topology_choice parse_topology(const char *option, const char *text)
{
    int64_t number = 0;
    unsigned id = 0;
    if (strcmp(text, "all") == 0)
        return (struct topology_choice){.all = true};
    if (number_parse(text, &number) && number < TOPOLOGIES)
        return (struct topology_choice){.id = (unsigned)number};
    if (topology_named(2, text, &id) || topology_named(3, text, &id))
        return (struct topology_choice){.name = text};
    struct suggestion suggestion = suggestion_for(text);
    for (size_t i = 0; topology_name_at(i); i++)
        suggestion_offer(&suggestion, topology_name_at(i));
    die("--%s takes an MT-ID up to 255, a name such as multicast, or all, not '%s'%s", option, text,
        suggestion_hint(&suggestion, ""));
}

struct topology_choice require_topology(const struct session *session, const char *option,
                                        const char *text)
{
    struct topology_choice choice = parse_topology(option, text);
    struct out *present = out_to_memory(session->pool, NULL);
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        const struct model *holder = NULL;
        VEC_EACH (const struct network, network, session->engine->networks) {
            if (chooses_topology(&choice, network->model, id))
                return choice;
            if (network->model->has_topology[id])
                holder = network->model;
        }
        if (holder)
            out_printf(present, "%s%s", id ? ", " : "", topology_text(holder, id).text);
    }
    die("--%s: there is no topology %s in the database, only %s", option, text,
        out_string(present));
}

struct topology_choice topologies_given(const struct session *session, const char *fallback)
{
    const char *text = option_text(session->invocation, "topology");
    return text ? require_topology(session, "topology", text)
                : parse_topology("topology", fallback);
}

void require_known_area(const struct session *session)
{
    if (!session->selection.has_area)
        return;
    VEC_EACH (const struct network, network, session->engine->networks)
        if (model_area(network->model, session->selection.area))
            return;
    die("--area: there is no area %s in the capture; 'ospfscope summary' lists them",
        area_id_text(session->selection.area).text);
}

struct ip_prefix prefix_given(const struct invocation *invocation)
{
    const char *text = option_text(invocation, "prefix");
    struct ip_prefix prefix = {0};
    if (text && !prefix_parse(text, &prefix))
        die("--prefix takes an address or a prefix such as 10.1.0.0/16, not '%s'", text);
    return prefix;
}
