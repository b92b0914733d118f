/* Parameters on which a router drops a neighbor's Hellos (RFC 2328 8.2 and 10.5). */
#include "libparse/ospf/names.h"
#include "libspf/analysis/checks/adjacency.h"

static uint64_t area_value(const struct member *member, const struct hello_terms *terms)
{
    (void)terms;
    return member->interface->area;
}

static const char *area_text(const struct checker *checker, const struct member *member,
                             const struct hello_terms *terms)
{
    (void)terms;
    return pool_printf(checker->scratch, "%s", area_words(member->interface->area).text);
}

static void find_area_mismatch(struct checker *checker)
{
    compare_term(checker, &(struct term){"area-mismatch", area_value, .words = area_text});
}

static uint64_t area_type_value(const struct member *member, const struct hello_terms *terms)
{
    (void)member;
    return terms->options & (OPTION_E | OPTION_N);
}

static const char *area_type_text(const struct checker *checker, const struct member *member,
                                  const struct hello_terms *terms)
{
    (void)checker, (void)member;
    if (terms->options & OPTION_E)
        return terms->options & OPTION_N ? "both the E and the N bit" : "the E bit (a normal area)";
    return terms->options & OPTION_N ? "the N bit (an NSSA)" : "no E or N bit (a stub area)";
}

static void find_area_type_mismatch(struct checker *checker)
{
    compare_term(checker, &(struct term){"area-type-mismatch", area_type_value, area_type_text,
                                         .same_area = true});
}

static uint64_t timers_value(const struct member *member, const struct hello_terms *terms)
{
    (void)member;
    return (uint64_t)terms->hello_interval << 32 | terms->dead_interval;
}

static const char *timers_text(const struct checker *checker, const struct member *member,
                               const struct hello_terms *terms)
{
    (void)member;
    return pool_printf(checker->scratch, "Hello and dead intervals of %u and %u s",
                       terms->hello_interval, terms->dead_interval);
}

static void find_timer_mismatch(struct checker *checker)
{
    compare_term(checker,
                 &(struct term){"hello-interval-mismatch", timers_value, .words = timers_text});
}

static uint64_t mask_value(const struct member *member, const struct hello_terms *terms)
{
    (void)member;
    return terms->mask;
}

static const char *mask_text(const struct checker *checker, const struct member *member,
                             const struct hello_terms *terms)
{
    (void)member;
    return pool_printf(checker->scratch, "the mask %s", id_text(terms->mask).text);
}

static void find_mask_mismatch(struct checker *checker)
{
    compare_term(checker, &(struct term){"mask-mismatch", mask_value, mask_text,
                                         .may_be_ignored = true, .needs_dr = true});
}

static uint64_t auth_value(const struct member *member, const struct hello_terms *terms)
{
    (void)member;
    uint64_t password = 0;
    memcpy(&password, terms->password, sizeof password);
    return terms->auth_type == AUTH_SIMPLE ? password ^ UINT64_MAX : terms->auth_type;
}

static const char *auth_text(const struct checker *checker, const struct member *member,
                             const struct hello_terms *terms)
{
    (void)member;
    if (terms->auth_type <= AUTH_SIMPLE)
        return terms->auth_type == AUTH_NONE ? "no authentication" : "a simple password";
    return pool_printf(checker->scratch, "%s authentication (type %u)",
                       auth_type_text(terms->auth_type), terms->auth_type);
}

static uint64_t key_value(const struct member *member, const struct hello_terms *terms)
{
    (void)member;
    return terms->key_id;
}

static const char *key_text(const struct checker *checker, const struct member *member,
                            const struct hello_terms *terms)
{
    (void)member;
    return pool_printf(checker->scratch, "key id %u", terms->key_id);
}

/* A router may accept more keys than the one that it sends with (RFC 2328 D.3). */
static void find_auth_mismatch(struct checker *checker)
{
    compare_term(checker, &(struct term){"auth-mismatch", auth_value, auth_text,
                                         .secret = "simple passwords"});
    compare_term(checker, &(struct term){"auth-mismatch", key_value, key_text,
                                         .may_be_ignored = true, .same_auth_type = true});
}

static const struct check checks[] = {
    {"area-mismatch", SEVERITY_ERROR, "RFC 2328 8.2", find_area_mismatch,
     "Routers on one link put it in different areas.", "Put the interfaces in the same area."},
    {"area-type-mismatch", SEVERITY_ERROR, "RFC 2328 10.5", find_area_type_mismatch,
     "Neighbors disagree on whether their area is normal, a stub or an NSSA.",
     "Give the area the same type on all its routers."},
    {"hello-interval-mismatch", SEVERITY_ERROR, "RFC 2328 10.5", find_timer_mismatch,
     "Routers on one link have different Hello or dead intervals.",
     "Set the same intervals on all interfaces of the link."},
    {"mask-mismatch", SEVERITY_ERROR, "RFC 2328 10.5", find_mask_mismatch,
     "Routers on one link have different network masks, and do not become neighbors.",
     "Give all interfaces of the link the same prefix length."},
    {"auth-mismatch", SEVERITY_ERROR, "RFC 2328 D.5", find_auth_mismatch,
     "Routers on one link use different kinds of authentication, passwords or key ids.",
     "Configure the same authentication on all interfaces of the link."},
    {0},
};

const struct check_family adjacency_parameters_checks = {"Adjacencies", checks, false};
