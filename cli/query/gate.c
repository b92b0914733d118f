#include "cli/query/gate.h"

#include <stdio.h>

struct gate gate_given(const struct invocation *invocation)
{
    const char *names[STAGES + 1] = {0};
    for (enum stage stage = 0; stage < STAGES; stage++)
        names[stage] = stage_name(stage);
    struct gate gate = {.required = (enum stage)option_choice(invocation, "require", names, STAGES),
                        .no_loss = option_flag(invocation, "no-loss")};
    struct text_list allowed = option_words(invocation, "allow-lost");
    for (size_t i = 0; i < allowed.count; i++) {
        struct ip_prefix prefix;
        if (!prefix_parse(allowed.at[i], &prefix))
            die("--allow-lost takes a prefix, such as 10.1.5.0/24, not '%s'", allowed.at[i]);
        VEC_PUSH(invocation->pool, gate.allowed, prefix);
    }
    return gate;
}

PRINTF_LIKE(2, 3) static void give_reason(const struct gate *gate, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (gate->reasons)
        out_paragraph(gate->reasons, 0, text);
    else
        say_warning("%s", text);
}

static bool allows(const struct gate *gate, const struct ip_prefix *prefix)
{
    VEC_EACH (const struct ip_prefix, allowed, gate->allowed)
        if (prefix_compare(allowed, prefix) == 0)
            return true;
    return false;
}

static bool meets_stage(const struct gate *gate, const struct area_audit *audit)
{
    if (gate->required == STAGES || audit_meets(audit, gate->required))
        return true;
    give_reason(gate,
                "%s, %s does not meet stage %s: it is %s, and %zu of its %zu routers show MT "
                "capability",
                instance_text(audit->model).text, area_words(audit->area->id).text,
                stage_name(gate->required), stage_name(audit->stage), audit->capable,
                audit->routers.count);
    return false;
}

static bool keeps_default_topology(const struct gate *gate, const struct area_audit *audit,
                                   const struct area_audit *before)
{
    size_t count = 0;
    uint32_t first = 0;
    VEC_EACH (const struct audit_router, router, audit->routers) {
        const struct audit_router *old = VEC_FIND(before->routers, &router->id, compare_u32);
        if (router->outside_default && old && old->has_lsa && !old->outside_default && !count++)
            first = router->id;
    }
    if (count)
        give_reason(gate, "%s, %s: %zu of its %zu routers left the default topology, such as %s",
                    instance_text(audit->model).text, area_words(audit->area->id).text, count,
                    audit->routers.count, id_text(first).text);
    return !count;
}

static bool keeps_routes(const struct gate *gate, const struct area_audit *audit,
                         const struct topology_change *change)
{
    const struct ip_prefix *first = NULL;
    size_t count = 0;
    VEC_EACH (const struct changed_destination, changed, change->destinations)
        if (changed->key.kind == ROUTE_LOST && !allows(gate, &changed->key.prefix) && !count++)
            first = &changed->key.prefix;
    if (first)
        give_reason(gate,
                    "%s, %s, topology %u lost routes that --allow-lost does not name: %s%s%s%s",
                    instance_text(audit->model).text, area_words(audit->area->id).text, change->id,
                    prefix_text(first).text, count > 1 ? " and " : "",
                    count > 1 ? number_text(count - 1).text : "", count > 1 ? " more" : "");
    return !first;
}

static bool is_left_prefix(const struct finding *finding)
{
    return strcmp(finding->check->code, "exclusion-prefix-left") == 0;
}

static int compare_with_lost(const void *element, const void *prefix)
{
    const struct changed_destination *changed = element;
    return changed->key.kind == ROUTE_LOST ? prefix_compare(&changed->key.prefix, prefix) : 1;
}

/* A stub prefix may be meant for other topologies alone, but not if it had routes before. */
static bool keeps_prefixes(const struct gate *gate, const struct area_audit *audit,
                           const struct topology_change *change, const struct findings *findings)
{
    bool keeps = true;
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = findings->at[i];
        if (!is_left_prefix(finding) || finding->severity != SEVERITY_NOTE ||
            finding->instance != audit->model->instance_id || finding->area != audit->area->id ||
            allows(gate, &finding->prefix) ||
            !VEC_FIND(change->destinations, &finding->prefix, compare_with_lost))
            continue;
        keeps = false;
        give_reason(gate,
                    "%s left the default topology; if that is intended, name it with --allow-lost",
                    prefix_text(&finding->prefix).text);
    }
    return keeps;
}

bool gate_passes_area(const struct gate *gate, const struct area_audit *audit,
                      const struct migration *migration, const struct findings *findings)
{
    bool passes = meets_stage(gate, audit);
    if (!migration || !migration->before)
        return passes;
    VEC_EACH (const struct topology_change, change, migration->topologies) {
        if (change->id == 0) {
            passes &= keeps_default_topology(gate, audit, migration->before);
            passes &= keeps_prefixes(gate, audit, change, findings);
        }
        if (gate->no_loss)
            passes &= keeps_routes(gate, audit, change);
    }
    if (gate->no_loss && (audit->doubt.reason || migration->before->doubt.reason))
        give_reason(gate, "%s, %s is not completely known, so --no-loss may miss a lost route",
                    instance_text(audit->model).text, area_words(audit->area->id).text);
    return passes;
}

bool gate_passes_findings(const struct gate *gate, const struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = findings->at[i];
        if (finding->severity > SEVERITY_NOTE &&
            !(is_left_prefix(finding) && allows(gate, &finding->prefix)))
            return false;
    }
    return true;
}
