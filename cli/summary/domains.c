/* Unrelated routing domains, and the option that picks each. */
#include "cli/summary/summary.h"

enum { NAMED_ROUTERS = 2 };

static void write_routers(struct out *cell, const struct domain *domain)
{
    out_grouped(cell, domain->routers.count);
    for (size_t i = 0; i < domain->routers.count && i < NAMED_ROUTERS; i++) {
        out_text(cell, i ? ", " : ": ");
        out_router_brief(cell, domain->routers.at[i]);
    }
    out_text(cell, domain->routers.count > NAMED_ROUTERS ? ", ..." : "");
}

static void write_choice(struct out *cell, const struct domain *domain, bool doubtful)
{
    if (!domain->interfaces && !domain->filter) {
        out_text(cell,
                 doubtful ? "--filter, by its addresses" : "--interface and --filter together");
        return;
    }
    out_text(cell, domain->filter ? "--filter" : "--interface");
    write_shell_word(cell, domain->filter ? domain->filter : domain->interfaces);
}

static void write_domains(struct out *out, const struct mixed_instance *mixed)
{
    static const struct column columns[] = {{.heading = "Packets", .flags = COLUMN_RIGHT},
                                            {.heading = "Routers"},
                                            {.heading = "Pick it with"}};
    struct table *table = summary_table(out, columns, COUNT_OF(columns));
    VEC_EACH (const struct domain, domain, mixed->domains) {
        cell_grouped(table, domain->packets);
        write_routers(cell_open(table), domain);
        cell_close(table);
        cell_style(table, STYLE_NAME);
        write_choice(cell_open(table), domain, mixed->doubtful);
        cell_close(table);
        table_end_row(table);
    }
    (void)table_finish(table);
}

void summarize_domains(struct out *out, const struct session *session)
{
    VEC_EACH (const struct mixed_instance, mixed, session->domains.instances) {
        out_char(out, '\n');
        out_styled(out, STYLE_HEADING, "Routing domains");
        out_char(out, '\n');
        struct out *text = fact_begin(out);
        out_printf(
            text,
            mixed->doubtful
                ? "%s falls into %zu parts that no link or Hello connects, each with an area 0: "
                  "unrelated routing domains, such as VRFs, or one partitioned network. Below "
                  "they are read as one."
                : "%s has %zu unrelated routing domains here, each with an area 0, as VRFs would. "
                  "Below they are read as one network, so the answers may be wrong.",
            instance_id_text(mixed->version, mixed->instance).text, mixed->domains.count);
        if (mixed->unplaced_packets) {
            out_text(text, " None of these choices includes the ");
            out_count(text, mixed->unplaced_packets, "packet");
            out_text(text, " on circuits that could be in any of them.");
        }
        fact_end(out, mixed->doubtful ? "Separate" : "Mixed", STYLE_WARNING, text);
        write_domains(out, mixed);
    }
}

json_t *summarize_domains_json(const struct session *session)
{
    json_t *domains = json_array();
    VEC_EACH (const struct mixed_instance, mixed, session->domains.instances)
        VEC_EACH (const struct domain, domain, mixed->domains) {
            json_t *object = json_object();
            json_put(object, "version", json_unsigned(mixed->version));
            json_put(object, "instance", json_unsigned(mixed->instance));
            json_put(object, "routers", json_ids(domain->routers.at, domain->routers.count));
            json_put(object, "packets", json_unsigned(domain->packets));
            json_put(object, "doubtful", json_boolean(mixed->doubtful));
            if (domain->interfaces)
                json_put(object, "interface", json_text(domain->interfaces));
            if (domain->filter)
                json_put(object, "filter", json_text(domain->filter));
            json_push(domains, object);
        }
    return domains;
}
