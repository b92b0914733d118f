#include "cli/answers/failure_text.h"

#include "libspf/words.h"

void out_failure_kind(struct out *out, const struct failure *failure)
{
    static const char *const kinds[] = {"link", "lan", "router", "srlg"};
    out_text(out, kinds[failure->element.kind]);
    if (failure->element.kind == ELEMENT_SRLG && out->format == FORMAT_TEXT)
        out_printf(out, " %u", failure->element.srlg);
}

const uint32_t *failure_routers(const struct failure *failure, uint32_t pair[2], size_t *count)
{
    const struct element *element = &failure->element;
    if (element->kind == ELEMENT_SRLG) {
        *count = failure->ends.count;
        return failure->ends.at;
    }
    if (element->kind == ELEMENT_LAN) {
        *count = element->lan->routers.count;
        return element->lan->routers.at;
    }
    bool is_link = element->kind == ELEMENT_LINK;
    pair[0] = is_link ? element->link->router : element->router->id;
    pair[1] = is_link ? element->link->neighbor : 0;
    *count = is_link ? 2 : 1;
    return pair;
}

void out_some_routers(struct out *out, const uint32_t *routers, size_t count, size_t most)
{
    size_t named = out->whole ? count : list_named(count, most);
    for (size_t i = 0; i < named; i++) {
        out_text(out, i ? ", " : "");
        out_router_brief(out, routers[i]);
    }
    if (named < count)
        out_printf(out, " and %zu more", count - named);
}

const char *failure_remark(const struct failure *failure)
{
    if (failure->lost_defaults)
        return failure->only_here ? "a default route is lost; topology 0 survives this"
                                  : "a default route is lost";
    if (failure->only_here)
        return "topology 0 survives this";
    if (failure->lost_summaries && !failure->damage.cut_pairs)
        return "the only path to other areas' prefixes";
    return failure->splits_area ? "splits an area" : NULL;
}

bool is_single_point(const struct failure *failure)
{
    return failure->damage.cut_pairs || failure->lost_summaries || failure->lost_defaults;
}

bool cuts_any_pair(const struct failures *failures)
{
    VEC_EACH (const struct failure, failure, *failures)
        if (failure->damage.cut_pairs)
            return true;
    return false;
}
