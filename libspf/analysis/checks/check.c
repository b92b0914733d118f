#include "libspf/analysis/checks/checker.h"
#include "libspf/cancel.h"
#include "libspf/order.h"
#include "libspf/words.h"

#define FAMILY(name) extern const struct check_family name##_checks;
#include "libspf/analysis/checks/families.def"
#undef FAMILY

static const struct check_family *const families[] = {
#define FAMILY(name) &name##_checks,
#include "libspf/analysis/checks/families.def"
#undef FAMILY
};

enum { AREAS_NAMED = 4 };

const struct check_family *check_family_at(size_t position)
{
    return position < COUNT_OF(families) ? families[position] : NULL;
}

const struct check *check_named(const char *code)
{
    for (size_t i = 0; i < COUNT_OF(families); i++)
        for (const struct check *check = families[i]->checks; check->code; check++)
            if (strcmp(check->code, code) == 0)
                return check;
    return NULL;
}

static bool lists(const struct check_list *list, const struct check *check)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->at[i] == check)
            return true;
    return false;
}

bool check_is_wanted(const struct check_options *options, const struct check *check)
{
    return (!options->only.count || lists(&options->only, check)) &&
           !lists(&options->ignored, check);
}

static void run_family(struct checker *checker, const struct check_family *family)
{
    bool needed = !family->costly;
    for (const struct check *check = family->checks; check->code; check++)
        needed |= check_is_wanted(checker->options, check);
    for (const struct check *check = family->checks; needed && check->code; check++) {
        cancel_point();
        if (check->find)
            check->find(checker);
    }
}

static bool is_in_scope(const struct check_options *options, const struct finding *finding)
{
    return (!options->has_area || !finding->has_area || finding->area == options->area) &&
           !(finding->has_topology && options->hides_topology[finding->topology]) &&
           (!options->has_router || VEC_FIND(finding->routers, &options->router, compare_u32));
}

/* Whoever ignores a cause has had enough of its effects too. */
static bool is_shown(const struct check_options *options, const struct finding *finding)
{
    for (const struct finding *cause = finding->cause; cause; cause = cause->cause)
        if (is_in_scope(options, cause) &&
            (!options->only.count || lists(&options->only, cause->check)))
            return false;
    return check_is_wanted(options, finding->check) && is_in_scope(options, finding);
}

static int compare_routers(const struct finding *a, const struct finding *b)
{
    for (size_t i = 0; i < a->routers.count && i < b->routers.count; i++)
        if (a->routers.at[i] != b->routers.at[i])
            return ORDER(a->routers.at[i], b->routers.at[i]);
    return ORDER(a->routers.count, b->routers.count);
}

static int compare_findings(const void *left, const void *right)
{
    const struct finding *a = *(const struct finding *const *)left;
    const struct finding *b = *(const struct finding *const *)right;
    return FIRST_ORDER(ORDER(b->severity, a->severity), ORDER(a->version, b->version),
                       ORDER(a->instance, b->instance), strcmp(a->check->code, b->check->code),
                       ORDER(a->area, b->area), ORDER(a->topology, b->topology),
                       compare_routers(a, b), prefix_compare(&a->prefix, &b->prefix),
                       strcmp(a->headline, b->headline), strcmp(a->evidence, b->evidence));
}

/* Equal for one fault in two areas. */
static int compare_faults(const struct finding *a, const struct finding *b)
{
    return FIRST_ORDER(strcmp(a->check->code, b->check->code), ORDER(a->severity, b->severity),
                       ORDER(a->standing, b->standing), ORDER(a->topology, b->topology),
                       compare_routers(a, b));
}

/* AS scope comes last. */
static int compare_places(const void *left, const void *right)
{
    const struct finding *a = *(const struct finding *const *)left;
    const struct finding *b = *(const struct finding *const *)right;
    const int orders[] = {compare_faults(a, b), ORDER(b->has_area, a->has_area),
                          ORDER(a->area, b->area)};
    return first_order(orders, COUNT_OF(orders));
}

static void absorb(struct checker *checker, struct finding *first, struct finding **others,
                   size_t count)
{
    const char *places = "";
    for (size_t i = 0; i < count; i++) {
        const struct finding *other = others[i];
        if (other->has_area)
            VEC_PUSH(checker->pool, first->other_areas, other->area);
        for (size_t k = 0; k < other->effects.count; k++)
            VEC_PUSH(checker->pool, first->effects, other->effects.at[k]);
        frames_merge(&first->frames, &other->frames);
        if (i <= AREAS_NAMED)
            places = pool_printf(checker->scratch, "%s%s%s", places,
                                 i == AREAS_NAMED ? " and " : list_joint(i, count),
                                 i == AREAS_NAMED  ? "others"
                                 : other->has_area ? area_words(other->area).text
                                                   : "AS scope");
    }
    if (count)
        first->consequence =
            pool_printf(checker->pool, "%s The same applies in %s.", first->consequence, places);
    VEC_SORT(first->frames, compare_frame_refs);
}

static void show(struct checker *checker, struct findings *findings, struct finding *finding)
{
    VEC_PUSH(checker->pool, *findings, finding);
    findings->counts[finding->severity]++;
}

/* A border router with one wrong setting is one finding, not one for each of its areas. */
static void show_findings(struct checker *checker, struct findings *findings)
{
    VEC(struct finding *) wide = {0};
    for (size_t i = 0; i < checker->found.count; i++) {
        struct finding *finding = checker->found.at[i];
        if (!is_shown(checker->options, finding))
            continue;
        if (finding->spans_areas)
            VEC_PUSH(checker->scratch, wide, finding);
        else
            show(checker, findings, finding);
    }
    VEC_SORT(wide, compare_places);
    for (size_t first = 0, end = 1; first < wide.count; first = end++) {
        while (end < wide.count && !compare_faults(wide.at[first], wide.at[end]))
            end++;
        absorb(checker, wide.at[first], wide.at + first + 1, end - first - 1);
        show(checker, findings, wide.at[first]);
    }
}

void check_model(struct pool *pool, const struct model *model, const struct check_observers *watch,
                 const struct check_options *options, struct findings *findings)
{
    struct checker checker = {.pool = pool,
                              .scratch = pool_new(pool),
                              .model = model,
                              .instance = model->instance,
                              .watch = watch,
                              .options = options};
    checker.causes = MAP_OF(checker.scratch, struct subject_finding, subject);
    checker_gather_evidence(&checker);
    /* The first to explain a subject keeps it, and a Hello's MT bit lies behind many faults. */
    run_family(&checker, &exclusion_hellos_checks);
    merge_mode_switches(&checker);
    for (size_t i = 0; i < COUNT_OF(families); i++)
        if (families[i] != &exclusion_hellos_checks)
            run_family(&checker, families[i]);
    link_causes(&checker);
    for (size_t i = 0; i < checker.found.count; i++) {
        struct finding *finding = checker.found.at[i];
        finding->checker = NULL;
        VEC_SORT_UNIQUE(finding->routers, compare_u32);
        VEC_SORT(finding->frames, compare_frame_refs);
    }
    show_findings(&checker, findings);
    VEC_SORT(*findings, compare_findings);
    pool_free(checker.scratch);
}
