#include "cli/answers/load_text.h"

#include <stdio.h>

#include "libspf/order.h"

enum { FIXED_COLUMNS = 12 };

struct short_text rate_text(const struct load *load, double rate)
{
    static const char *const units[] = {"", "k", "M", "G", "T"};
    size_t unit = 0;
    for (; load->request.demands && rate >= 999.995 && unit + 1 < COUNT_OF(units); unit++)
        rate /= 1000;
    struct short_text text = {0};
    char digits[40];
    int length = snprintf(digits, sizeof digits, rate > 0 && rate < 0.01 ? "%.6f" : "%.2f", rate);
    while (digits[length - 1] == '0')
        length--;
    length -= digits[length - 1] == '.';
    text.length =
        (uint8_t)snprintf(text.text, sizeof text.text, "%.*s%s", length, digits, units[unit]);
    return text;
}

double utilization(const struct load *load, const struct load_link *link, double rate)
{
    return load->request.demands && link->capacity > 0 ? rate / link->capacity : -1;
}

static double highest_load(const struct load *load, size_t position)
{
    const struct load_link *link = map_at(&load->links, position);
    double rate = load->total.after.links[position];
    return link->worst > rate ? link->worst : rate;
}

static size_t count_overloaded(const struct load *load)
{
    size_t count = 0;
    for (size_t i = 0; i < map_count(&load->links); i++)
        count += load_exceeds(utilization(load, map_at(&load->links, i), highest_load(load, i)), 1);
    return count;
}

bool load_is_bad(const struct load *load)
{
    bool lost = false;
    for (size_t end = TRAFFIC_DROPPED; end < TRAFFIC_ENDS; end++)
        lost |= load->total.after.ends[end].rate > 0;
    return load->request.demands && (lost || count_overloaded(load));
}

struct ranked_link {
    float share, rate, before; /* narrow, so that rounding does not order equal loads */
    size_t position;
};

static int compare_fullest_first(const void *left, const void *right)
{
    const struct ranked_link *a = left, *b = right;
    return FIRST_ORDER(ORDER(b->share, a->share), ORDER(b->rate, a->rate),
                       ORDER(b->before, a->before), ORDER(a->position, b->position));
}

size_t *links_by_load(struct pool *pool, const struct load *load)
{
    size_t count = map_count(&load->links), *order = POOL_ARRAY(pool, size_t, count);
    struct ranked_link *ranks = POOL_ARRAY(pool, struct ranked_link, count);
    for (size_t i = 0; i < count; i++) {
        double rate = highest_load(load, i);
        double share = utilization(load, map_at(&load->links, i), rate);
        ranks[i] = (struct ranked_link){share > 0 ? (float)share : 0, (float)rate,
                                        (float)load->total.before.links[i], i};
    }
    sort_array(ranks, count, sizeof *ranks, compare_fullest_first);
    for (size_t i = 0; i < count; i++)
        order[i] = ranks[i].position;
    return order;
}

void out_worst_failure(struct out *out, const struct failure *failure)
{
    const struct element *element = &failure->element;
    if (element->kind == ELEMENT_ROUTER) {
        out_text(out, "router ");
        out_router_brief(out, element->router->id);
    } else if (element->kind == ELEMENT_LINK) {
        out_text(out, "link ");
        out_router_brief(out, element->link->router);
        out_text(out, " - ");
        out_router_brief(out, element->link->neighbor);
    } else if (failure->prefix.address.family != FAMILY_NONE) {
        out_printf(out, "LAN %s", prefix_text(&failure->prefix).text);
    } else {
        out_text(out, "LAN of ");
        out_router_brief(out, element->lan->dr);
    }
}

static void cell_end(struct table *table, bool is_lan, uint32_t router)
{
    if (is_lan) {
        cell_text(table, "LAN");
        return;
    }
    out_router_brief(cell_open(table), router);
    cell_close(table);
}

static void cell_rate(struct table *table, const struct load *load, bool present, double rate)
{
    cell_text(table, present ? rate_text(load, rate).text : NULL);
}

void out_utilization(struct out *out, double share)
{
    out_printf(out, "%.*f%%", share > 0.99 && share < 1.01 ? 1 : 0, share * 100);
}

static void cell_use(struct table *table, bool present, double share)
{
    if (!present || share < 0) {
        cell_absent(table);
        return;
    }
    cell_style(table, load_exceeds(share, 1) ? STYLE_ERROR : STYLE_PLAIN);
    out_utilization(cell_open(table), share);
    cell_close(table);
}

static void write_link(struct table *table, const struct load *load, size_t position)
{
    const struct load_link *link = map_at(&load->links, position);
    const struct load_link_key *key = &link->key;
    double rate = load->total.after.links[position];
    cell_end(table, key->kind == LOAD_FROM_LAN, key->router);
    cell_end(table, key->kind == LOAD_TO_LAN,
             key->kind == LOAD_FROM_LAN ? key->router : key->neighbor);
    if (key->kind == LOAD_VIRTUAL)
        cell_text(table, "virtual");
    else
        cell_prefix(table, &link->prefix);
    VEC_EACH (const struct topology_load, one, load->topologies)
        cell_rate(table, load, load->topologies.count > 1, one->after.links[position]);
    cell_rate(table, load, load->before != load->after, load->total.before.links[position]);
    cell_text(table, link->down ? "down" : rate_text(load, rate).text);
    cell_rate(table, load, utilization(load, link, rate) >= 0, link->capacity);
    cell_use(table, !link->down, utilization(load, link, rate));
    cell_rate(table, load, load->failures && !link->down, link->worst);
    cell_use(table, load->failures && !link->down, utilization(load, link, link->worst));
    if (link->worst_has_failure) {
        out_worst_failure(cell_open(table), &link->worst_failure);
        cell_close(table);
    }
    table_end_row(table);
}

static struct table *link_table(struct out *out, struct pool *pool, const struct load *load)
{
    struct column columns[FIXED_COLUMNS + TOPOLOGIES] = {
        {"from", "From", 0}, {"to", "To", 0}, {"prefix", "Link", 0}};
    const struct column last[] = {
        {"before", "Before", COLUMN_RIGHT},
        {"load", load->before != load->after ? "After" : "Load", COLUMN_RIGHT},
        {"capacity", "Capacity", COLUMN_RIGHT},
        {"use", "Use", COLUMN_RIGHT},
        {"worst", "Worst", COLUMN_RIGHT},
        {"worst_use", "Use", COLUMN_RIGHT},
        {"failure", "If this fails", 0},
    };
    size_t count = 3;
    VEC_EACH (const struct topology_load, one, load->topologies)
        columns[count++] =
            (struct column){"topology", pool_printf(pool, "MT %u", one->id), COLUMN_RIGHT};
    memcpy(columns + count, last, sizeof last);
    return table_new(out, columns, count + COUNT_OF(last));
}

static void write_links(struct out *out, struct pool *pool, const struct load *load, size_t most)
{
    struct table *table = link_table(out, pool, load);
    const size_t *order = links_by_load(pool, load);
    size_t loaded = 0, hidden = 0;
    for (size_t i = 0; i < map_count(&load->links); i++) {
        const struct load_link *link = map_at(&load->links, order[i]);
        double rate = highest_load(load, order[i]);
        if (rate <= 0 && load->total.before.links[order[i]] <= 0 && most != SIZE_MAX)
            continue;
        if (loaded++ < most || load_exceeds(utilization(load, link, rate), 1))
            write_link(table, load, order[i]);
        else
            hidden++;
    }
    table_finish(table);
    if (hidden)
        out_printf(out, "and %zu more; 'ospfscope load --all' lists them\n", hidden);
    out_text(out, loaded ? "\n" : "");
}

static void write_example(struct out *out, enum traffic_end end, const struct traffic_sum *sum)
{
    out_text(out, ", such as ");
    if (end != TRAFFIC_ROUTER_DOWN) {
        out_text(out, "traffic for ");
        if (sum->to.prefix.address.family == FAMILY_NONE)
            out_router_brief(out, sum->to.router);
        else
            out_prefix(out, &sum->to.prefix);
        out_text(out, " at ");
    }
    out_router_brief(out, sum->at_router);
}

void write_traffic_ends(struct out *out, const struct load *load)
{
    static const char *const words[TRAFFIC_ENDS] = {
        "Delivered", "Enters an area that the input lacks", "Dropped", "In a loop",
        "From or to a router that is down"};
    for (enum traffic_end end = 0; end < TRAFFIC_ENDS; end++) {
        const struct traffic_sum *sum = &load->total.after.ends[end];
        double before = load->total.before.ends[end].rate;
        if (end != TRAFFIC_DELIVERED && sum->rate <= 0 && before <= 0)
            continue;
        out_styled(out, end >= TRAFFIC_DROPPED && sum->rate > 0 ? STYLE_ERROR : STYLE_PLAIN,
                   words[end]);
        out_printf(out, ": %s", rate_text(load, sum->rate).text);
        if (end == TRAFFIC_DELIVERED)
            out_printf(out, " of %s", rate_text(load, load->total.after.offered).text);
        if (load->before != load->after)
            out_printf(out, " (before: %s)", rate_text(load, before).text);
        if (end != TRAFFIC_DELIVERED && sum->rate > 0)
            write_example(out, end, sum);
        out_char(out, '\n');
    }
}

static void write_load(struct out *out, const struct load *load, size_t most)
{
    struct pool *pool = pool_new(out->pool);
    out_style(out, STYLE_HEADING);
    out_printf(out, "Load in %s", instance_text(load->after).text);
    if (load->topologies.count == 1)
        out_printf(out, ", topology %s", topology_text(load->after, load->topologies.at->id).text);
    out_text(out, load->request.demands ? ", in bit/s"
                                        : ", if each router sends 1 unit to every other router");
    out_style(out, STYLE_PLAIN);
    out_doubt_mark(out, first_doubt(load->total.after.doubt, load->total.before.doubt));
    out_char(out, '\n');
    write_links(out, pool, load, most);
    write_traffic_ends(out, load);
    if (count_overloaded(load)) {
        out_styled(out, STYLE_ERROR,
                   load->failures ? "Over capacity in the worst case" : "Over capacity");
        out_text(out, ": ");
        out_count(out, count_overloaded(load), "link");
        out_char(out, '\n');
    }
    VEC_EACH (const struct topology_load, one, load->topologies)
        if (load->before->has_topology[one->id] != load->after->has_topology[one->id])
            out_printf(out, "%s the change, topology 0 carries the traffic of topology %u.\n",
                       load->after->has_topology[one->id] ? "Before" : "After", one->id);
    write_doubt(out, load->after, first_doubt(load->total.after.doubt, load->total.before.doubt));
    pool_free(pool);
}

void write_loads(struct out *out, const struct loads *loads, size_t most)
{
    size_t written = 0;
    VEC_EACH (struct load *const, load, loads->of_networks) {
        if (!(*load)->topologies.count)
            continue;
        out_text(out, written++ ? "\n" : "");
        write_load(out, *load, most);
    }
    if (!written)
        out_text(out, "There is no traffic in the chosen topologies.\n");
    if (loads->skipped_demands) {
        out_text(out, "Not counted: ");
        out_count(out, loads->skipped_demands, "line");
        out_text(out, " of the demands file\n");
    }
}
