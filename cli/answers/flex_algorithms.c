#include "cli/answers/flex_algorithms.h"
#include "libspf/words.h"

static const struct {
    enum flex_part part;
    const char *key, *words;
} constraints[] = {
    {FLEX_EXCLUDE, "exclude_any", "exclude affinity bits"},
    {FLEX_INCLUDE_ANY, "include_any", "include any of affinity bits"},
    {FLEX_INCLUDE_ALL, "include_all", "include all of affinity bits"},
    {FLEX_EXCLUDE_SRLG, "exclude_srlgs", "exclude SRLGs"},
};

/* The SRLGs, or the bits that are set: bit 0 is the lowest of the first word (RFC 7308). */
static json_t *json_constraint(const struct flex_definition *definition, enum flex_part part)
{
    json_t *list = json_array();
    struct cursor in = definition->parts[part];
    for (uint64_t base = 0; definition->has & 1U << part && cursor_left(&in) >= 4; base += 32) {
        uint32_t word = take_u32(&in);
        if (part == FLEX_EXCLUDE_SRLG)
            json_push(list, json_unsigned(word));
        for (unsigned bit = 0; part != FLEX_EXCLUDE_SRLG && bit < 32; bit++)
            if (word >> bit & 1)
                json_push(list, json_unsigned(base + bit));
    }
    return list;
}

static bool uses_prefix_metric(const struct flex_definition *definition)
{
    struct cursor in = definition->parts[FLEX_FLAGS];
    return definition->has & 1U << FLEX_FLAGS && take_u32(&in) & FLEX_FLAG_M;
}

static struct short_text type_text(const char *name, uint8_t type)
{
    struct short_text text = {0};
    if (name)
        (void)snprintf(text.text, sizeof text.text, "%s", name);
    else
        (void)snprintf(text.text, sizeof text.text, "type-%u", type);
    return text;
}

static struct short_text metric_text(const struct flex_definition *definition)
{
    return type_text(flex_metric_name(definition->metric_type), definition->metric_type);
}

static struct short_text calculation_text(const struct flex_definition *definition)
{
    return type_text(flex_calculation_name(definition->calculation_type),
                     definition->calculation_type);
}

static json_t *json_definition(const struct flex_algorithm *algorithm)
{
    const struct flex_definition *definition = &algorithm->definition;
    json_t *object = json_object();
    json_put(object, "router", json_id(algorithm->winner));
    json_put(object, "priority", json_unsigned(definition->priority));
    json_put(object, "metric_type", json_text(metric_text(definition).text));
    json_put(object, "calculation_type", json_text(calculation_text(definition).text));
    json_put(object, "prefix_metric", json_boolean(uses_prefix_metric(definition)));
    for (size_t i = 0; i < COUNT_OF(constraints); i++)
        json_put(object, constraints[i].key, json_constraint(definition, constraints[i].part));
    return object;
}

json_t *json_flex_algorithm(const struct flex_algorithm *algorithm)
{
    json_t *object = json_object();
    json_put(object, "algorithm", json_unsigned(algorithm->algorithm));
    json_put(object, "area", json_id(algorithm->area));
    json_put(object, "definition",
             algorithm->definers.count ? json_definition(algorithm) : json_null());
    json_put(object, "defined_by", json_ids(algorithm->definers.at, algorithm->definers.count));
    json_put(object, "members", json_ids(algorithm->members.at, algorithm->members.count));
    return object;
}

void write_flex_definition(struct out *out, const struct flex_algorithm *algorithm)
{
    const struct flex_definition *definition = &algorithm->definition;
    out_printf(out, "\nFlex-Algo %u in area %s: ", algorithm->algorithm,
               area_id_text(algorithm->area).text);
    if (!algorithm->definers.count) {
        out_text(out, "no definition was seen\n");
        return;
    }
    out_text(out, "defined by ");
    out_router_brief(out, algorithm->winner);
    out_printf(out, " with priority %u", definition->priority);
    if (algorithm->definers.count > 1)
        out_printf(out, ", the winner of %zu definitions", algorithm->definers.count);
    out_printf(out, "\n  metric %s, calculation %s%s\n", metric_text(definition).text,
               calculation_text(definition).text,
               uses_prefix_metric(definition) ? ", with Flex-Algo prefix metrics" : "");
    for (size_t i = 0; i < COUNT_OF(constraints); i++) {
        json_t *list = json_constraint(definition, constraints[i].part);
        for (size_t at = 0; at < json_array_size(list); at++) {
            out_printf(out, at ? "%s " : "  %s ", at ? "," : constraints[i].words);
            out_number(out, (uint64_t)json_integer_value(json_array_get(list, at)));
        }
        out_text(out, json_array_size(list) ? "\n" : "");
        json_decref(list);
    }
}
