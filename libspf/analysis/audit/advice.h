/* The part of an audit that is in words. */
#ifndef LIBSPF_ANALYSIS_AUDIT_ADVICE_H
#define LIBSPF_ANALYSIS_AUDIT_ADVICE_H

#include "libspf/analysis/audit/audit.h"
#include "libspf/analysis/checks/checker.h"

/* Fills in each area's advice, switch cost and doubt, in the checker's pool. */
void audit_advise(const struct checker *checker, struct audit *audit);

#endif
