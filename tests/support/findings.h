/*
 * Assertions on what the checks find in a test's network, with the packets read as sent:
 *
 *     expect_finding(net, "mtu-mismatch", "error A B");
 *     expect_no_finding(net, "mtu-mismatch");
 */
#ifndef TESTS_SUPPORT_FINDINGS_H
#define TESTS_SUPPORT_FINDINGS_H

#include "libspf/analysis/checks/check.h"
#include "tests/support/net.h"

/* net_up, and then Hellos until the network has settled and absent LSAs count as absent. */
struct net *net_settled(void **state, const char *text);
/* Hellos at the end of the first half hour. */
void net_settle(struct net *net);

/* Routers have their names from the description. `options` may be NULL. */
struct findings net_check(const struct net *net, const struct check_options *options);

/*
 * All findings of one code, as with --only: the severity and the routers, then " topology 32" if it
 * is about one other than 0, and " (over)" if it is. "; " stands between two findings.
 */
#define expect_finding(net, code, findings) expect_found(net, code, findings, __FILE__, __LINE__)
#define expect_no_finding(net, code) expect_finding(net, code, "none")
/* The codes of all warnings and errors that `check` shows, such as "link-flap, mtu-mismatch". */
#define expect_alarms(net, codes) expect_found(net, NULL, codes, __FILE__, __LINE__)
#define expect_quiet(net) expect_alarms(net, "none")
/* The text of some finding of the code holds these words. */
#define expect_finding_says(net, code, words) expect_said(net, code, words, __FILE__, __LINE__)

void expect_found(const struct net *net, const char *code, const char *expected, const char *file,
                  int line);
void expect_said(const struct net *net, const char *code, const char *words, const char *file,
                 int line);

#endif
