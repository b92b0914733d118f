#include "libspf/analysis/checks/checker.h"

#define FAMILY(name) extern const struct check_family name##_checks;
#include "libspf/analysis/checks/families.def"
#undef FAMILY

static const struct check_family *const families[] = {
#define FAMILY(name) &name##_checks,
#include "libspf/analysis/checks/families.def"
#undef FAMILY
};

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
    for (const struct check *check = family->checks; needed && check->code; check++)
        if (check->find)
            check->find(checker);
}

static const struct finding *root_cause(const struct finding *finding)
{
    while (finding->cause)
        finding = finding->cause;
    return finding;
}

/* A note must not hide an alarm, nor what is over hide what still holds. */
static bool can_explain(const struct finding *cause, const struct finding *effect)
{
    return (cause->severity > SEVERITY_NOTE || effect->severity == SEVERITY_NOTE) &&
           (cause->standing != STANDING_OVER || effect->standing != STANDING_HOLDS) &&
           root_cause(cause) != effect;
}

static void link_causes(struct checker *checker)
{
    VEC_EACH (const struct claim, claim, checker->effects) {
        const struct claim *cause = map_find(&checker->causes, &claim->subject);
        struct finding *effect = claim->finding;
        if (cause && !effect->cause && can_explain(cause->finding, effect)) {
            effect->cause = cause->finding;
            VEC_PUSH(checker->pool, cause->finding->effects, effect);
        }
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
    const int orders[] = {
        ORDER(b->severity, a->severity),
        ORDER(a->version, b->version),
        ORDER(a->instance, b->instance),
        strcmp(a->check->code, b->check->code),
        ORDER(a->area, b->area),
        ORDER(a->topology, b->topology),
        compare_routers(a, b),
        prefix_compare(&a->prefix, &b->prefix),
        strcmp(a->headline, b->headline),
        strcmp(a->evidence, b->evidence),
    };
    for (size_t i = 0; i < COUNT_OF(orders); i++)
        if (orders[i])
            return orders[i];
    return 0;
}

static int compare_frames(const void *left, const void *right)
{
    const struct frame_ref *a = left, *b = right;
    return a->file != b->file ? ORDER(a->file, b->file) : ORDER(a->number, b->number);
}

void check_model(struct pool *pool, const struct model *model, const struct watch *watch,
                 const struct check_options *options, struct findings *findings)
{
    struct checker checker = {.pool = pool,
                              .scratch = pool_new(pool),
                              .model = model,
                              .instance = model->instance,
                              .watch = watch,
                              .options = options};
    checker.causes = MAP_OF(checker.scratch, struct claim, subject);
    checker_survey(&checker);
    /* The first to explain a subject keeps it, and a Hello's MT bit lies behind many faults. */
    run_family(&checker, &exclusion_hellos_checks);
    for (size_t i = 0; i < COUNT_OF(families); i++)
        if (families[i] != &exclusion_hellos_checks)
            run_family(&checker, families[i]);
    link_causes(&checker);
    for (size_t i = 0; i < checker.found.count; i++) {
        struct finding *finding = checker.found.at[i];
        finding->checker = NULL;
        VEC_SORT_UNIQUE(finding->routers, compare_u32);
        VEC_SORT(finding->frames, compare_frames);
    }
    for (size_t i = 0; i < checker.found.count; i++) {
        if (is_shown(options, checker.found.at[i])) {
            VEC_PUSH(pool, *findings, checker.found.at[i]);
            findings->counts[checker.found.at[i]->severity]++;
        }
    }
    VEC_SORT(*findings, compare_findings);
    pool_free(checker.scratch);
}
