/* The worst of what `check` would say, a headline each. */
#include "cli/summary/summary.h"

enum { HEADLINES = 8 };

void summarize_findings(struct out *out, const struct diagnosis *diagnosis)
{
    const struct findings *findings = &diagnosis->findings;
    out_char(out, '\n');
    out_styled(out, STYLE_HEADING, "Findings");
    out_text(out, ": ");
    if (findings->count)
        out_findings_tally(out, findings);
    else
        out_styled(out, STYLE_GOOD, "none");
    out_text(out, findings->count ? "\n\n" : "\n");
    for (size_t i = 0; i < findings->count && i < HEADLINES; i++)
        out_finding_headline(out, SUMMARY_INDENT, findings->at[i], &diagnosis->setting);
    if (findings->count > HEADLINES) {
        out_spaces(out, SUMMARY_INDENT);
        out_printf(out, "and %zu more\n", findings->count - HEADLINES);
    }
}

json_t *summarize_findings_json(const struct diagnosis *diagnosis)
{
    json_t *list = json_array();
    for (size_t i = 0; i < diagnosis->findings.count; i++)
        json_push(list, json_finding(diagnosis->session->pool, diagnosis->findings.at[i],
                                     &diagnosis->setting));
    return list;
}
