/* What is written in a picture, in DOT and in a report alike. */
#include <stdio.h>

#include "cli/picture/picture.h"
#include "libparse/base/utf8.h"
#include "libspf/words.h"

enum { LONGEST_SHOWN_NAME = 32, SHOWN_CODES = 2 };

static void add_line(struct caption *caption, enum line_kind kind, const char *text)
{
    if (*text && caption->count < MOST_LINES)
        caption->lines[caption->count++] = (struct caption_line){kind, text};
}

static const char *shortened(struct pool *pool, const char *name)
{
    size_t size = strlen(name), kept = 0;
    for (size_t i = 0; i < LONGEST_SHOWN_NAME && kept < size; i++) {
        uint32_t character = 0;
        size_t length = utf8_read((const uint8_t *)name + kept, size - kept, &character);
        kept += length ? length : 1;
    }
    return pool_printf(pool, "%.*s%s", (int)kept, name, kept < size ? "…" : "");
}

static const char *lan_name(const struct diagram *diagram, const struct diagram_node *node)
{
    if (node->prefix.address.family != FAMILY_NONE)
        return pool_printf(diagram->pool, "%s", prefix_text(&node->prefix).text);
    if (diagram->captured->version == 2)
        return pool_printf(diagram->pool, "LAN of %s", id_text(node->key.lan_id).text);
    return "LAN";
}

static const char *details(struct pool *pool, const struct diagram_node *node)
{
    const char *const words[] = {
        node->flags & ROUTER_B ? "ABR" : NULL,
        node->flags & ROUTER_E ? "ASBR" : NULL,
        node->unseen ? "no LSA" : NULL,
        node->failed ? "failed" : NULL,
        node->hidden_edges ? pool_printf(pool, "+%zu more", node->hidden_edges) : NULL,
    };
    const char *text = "";
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (words[i])
            text = pool_printf(pool, "%s%s%s", text, *text ? ", " : "", words[i]);
    return text;
}

struct caption node_caption(const struct picture *picture, const struct diagram_node *node)
{
    const struct diagram *diagram = picture->diagram;
    struct pool *pool = diagram->pool;
    struct caption caption = {0};
    const char *name = names_find(diagram->captured->instance->names, node->key.router);
    if (node->key.is_lan) {
        add_line(&caption, LINE_DETAIL, lan_name(diagram, node));
    } else {
        add_line(&caption, LINE_NAME, name ? shortened(pool, name) : "");
        if (!caption.count || picture->scale != SCALE_OVERVIEW)
            add_line(&caption, caption.count ? LINE_DETAIL : LINE_NAME,
                     pool_printf(pool, "%s", id_text(node->key.router).text));
    }
    add_line(&caption, LINE_DETAIL, details(pool, node));
    for (size_t i = 0; i < node->findings.count && i <= SHOWN_CODES; i++)
        add_line(&caption, LINE_FINDING,
                 i < SHOWN_CODES || node->findings.count == i + 1
                     ? node->findings.at[i]->check->code
                     : pool_printf(pool, "and %zu more", node->findings.count - i));
    return caption;
}

struct short_text node_id(const struct diagram_node *node)
{
    struct short_text id = id_text(node->key.router);
    if (node->key.is_lan)
        id.length = (uint8_t)snprintf(id.text, sizeof id.text, "lan%zu", node->number);
    return id;
}

const char *area_caption(const struct picture *picture, const struct area *area)
{
    static const char *const kinds[] = {
        [AREA_NORMAL] = "", [AREA_STUB] = " (stub)", [AREA_NSSA] = " (NSSA)"};
    return pool_printf(picture->diagram->pool, "Area %s%s%s", area_id_text(area->id).text,
                       kinds[area->kind], area->excluding ? ", exclusion mode" : "");
}

const char *edge_remark(const struct picture *picture, const struct diagram_edge *edge)
{
    if (edge->links[0]->type == LINK_VIRTUAL)
        return "virtual";
    if (picture->loads && picture->loads[edge->number].label)
        return picture->loads[edge->number].label;
    if (edge->area == edge->ends[0]->area || edge->area == edge->ends[1]->area)
        return NULL;
    return pool_printf(picture->diagram->pool, "%s", area_words(edge->area->id).text);
}

bool has_one_cost(const struct diagram_edge *edge, const struct edge_view *view)
{
    return edge->ends[1]->key.is_lan || view->costs[0] == view->costs[1];
}
