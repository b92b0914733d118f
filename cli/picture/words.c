/* What is written in a picture, in DOT and in a report alike. */
#include <stdio.h>

#include "cli/output/utf8.h"
#include "cli/picture/picture.h"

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

static const char *lan_name(const struct diagram *diagram, const struct place *place)
{
    if (place->prefix.address.family != FAMILY_NONE)
        return pool_printf(diagram->pool, "%s", prefix_text(&place->prefix).text);
    if (diagram->captured->version == 2)
        return pool_printf(diagram->pool, "LAN of %s", id_text(place->key.lan_id).text);
    return "LAN";
}

static const char *details(struct pool *pool, const struct place *place)
{
    const char *const words[] = {
        place->flags & ROUTER_B ? "ABR" : NULL,
        place->flags & ROUTER_E ? "ASBR" : NULL,
        place->unseen ? "no LSA" : NULL,
        place->failed ? "failed" : NULL,
        place->hidden_wires ? pool_printf(pool, "+%zu more", place->hidden_wires) : NULL,
    };
    const char *text = "";
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (words[i])
            text = pool_printf(pool, "%s%s%s", text, *text ? ", " : "", words[i]);
    return text;
}

struct caption place_caption(const struct picture *picture, const struct place *place)
{
    const struct diagram *diagram = picture->diagram;
    struct pool *pool = diagram->pool;
    struct caption caption = {0};
    const char *name = names_find(diagram->captured->instance->names, place->key.router);
    if (place->key.is_lan) {
        add_line(&caption, LINE_DETAIL, lan_name(diagram, place));
    } else {
        add_line(&caption, LINE_NAME, name ? shortened(pool, name) : "");
        if (!caption.count || picture->scale != SCALE_OVERVIEW)
            add_line(&caption, caption.count ? LINE_DETAIL : LINE_NAME,
                     pool_printf(pool, "%s", id_text(place->key.router).text));
    }
    add_line(&caption, LINE_DETAIL, details(pool, place));
    for (size_t i = 0; i < place->findings.count && i <= SHOWN_CODES; i++)
        add_line(&caption, LINE_FINDING,
                 i < SHOWN_CODES || place->findings.count == i + 1
                     ? place->findings.at[i]->check->code
                     : pool_printf(pool, "and %zu more", place->findings.count - i));
    return caption;
}

struct short_text place_id(const struct place *place)
{
    struct short_text id = id_text(place->key.router);
    if (place->key.is_lan)
        id.length = (uint8_t)snprintf(id.text, sizeof id.text, "lan%zu", place->number);
    return id;
}

const char *area_caption(const struct picture *picture, const struct area *area)
{
    static const char *const kinds[] = {
        [AREA_NORMAL] = "", [AREA_STUB] = " (stub)", [AREA_NSSA] = " (NSSA)"};
    return pool_printf(picture->diagram->pool, "Area %s%s%s", id_text(area->id).text,
                       kinds[area->kind], area->excluding ? ", exclusion mode" : "");
}

const char *wire_remark(const struct picture *picture, const struct wire *wire)
{
    if (wire->links[0]->type == LINK_VIRTUAL)
        return "virtual";
    if (wire->area == wire->ends[0]->area || wire->area == wire->ends[1]->area)
        return NULL;
    return pool_printf(picture->diagram->pool, "%s", area_words(wire->area->id).text);
}

bool has_one_cost(const struct wire *wire, const struct wire_view *view)
{
    return wire->ends[1]->key.is_lan || view->costs[0] == view->costs[1];
}
