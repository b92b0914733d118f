/* The sections that say what summary, check and audit say. */
#include "cli/answers/audit_page.h"
#include "cli/report/report.h"
#include "cli/summary/summary.h"
#include "libspf/analysis/inventory.h"
#include "libspf/model/mt_capability.h"

enum { SHOWN_OF_A_CODE = 25, AUDIT_ROWS = 25, MOST_OPEN_AUDITS = 2 };

static void write_figure(struct out *out, const char *class, size_t count, const char *noun)
{
    struct out *text = out_to_memory(pool_new(out->pool), NULL);
    out_count(text, count, noun);
    const char *words = out_string(text), *space = strchr(words, ' ');
    out_printf(out, "<li class=\"%s\"><b>%.*s</b>%s</li>", count ? class : "", (int)(space - words),
               words, space);
    pool_free(text->pool);
}

void report_figures(struct out *out, const struct report *report)
{
    const struct session *session = report->session;
    const size_t *findings = report->diagnosis->findings.counts;
    size_t routers = 0, areas = 0, topologies = 0;
    VEC_EACH (const struct network, network, session->engine->networks) {
        routers += inventory_of(session->pool, network->model).router_ids.count;
        areas += network->model->areas.count;
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            topologies += !id || network->model->has_topology[id];
    }
    out_text(out, "<ul class=\"figures\">");
    if (session->engine->networks.count > 1) {
        write_figure(out, "", session->engine->networks.count, "OSPF instance");
    } else {
        write_figure(out, "", routers, "router");
        write_figure(out, "", areas, "area");
        write_figure(out, "", topologies, "topology");
    }
    write_figure(out, "error", findings[SEVERITY_ERROR], "error");
    write_figure(out, "warning", findings[SEVERITY_WARNING], "warning");
    write_figure(out, "note", findings[SEVERITY_NOTE], "note");
    out_text(out, "</ul>\n");
}

static void write_paragraphs(struct out *out, const char *class, const char *text)
{
    while (*text) {
        size_t length = strcspn(text, "\n");
        out_printf(out, "<p class=\"%s\">", class);
        out_markup(out, pool_printf(out->pool, "%.*s", (int)length, text));
        out_text(out, "</p>");
        text += length + (text[length] == '\n');
    }
}

static void write_finding(struct out *out, const struct diagnosis *diagnosis,
                          const struct finding *finding, bool open)
{
    struct finding_words words = finding_words(out->pool, finding, &diagnosis->setting);
    const char *severity = severity_name(finding->severity);
    out_printf(out,
               "<details class=\"finding\"%s><summary><span class=\"badge %s\">%s</span> "
               "<code>%s</code> ",
               open ? " open" : "", severity, severity, finding->check->code);
    out_markup(out, words.headline);
    out_text(out, "</summary>");
    write_paragraphs(out, "evidence", words.body);
    write_paragraphs(out, "remedy", words.remedy);
    write_paragraphs(out, "dim", words.footnote);
    out_text(out, "</details>\n");
}

struct code_count {
    const struct check *check;
    size_t count;
};

void report_findings(struct out *out, const struct report *report)
{
    const struct findings *findings = &report->diagnosis->findings;
    struct map codes = map_make(out->pool, sizeof(void *), sizeof(struct code_count));
    if (!findings->count)
        out_text(out, "<p class=\"good\">The checks found nothing wrong.</p>\n");
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = findings->at[i];
        struct code_count *code = map_intern(&codes, (const void *)&finding->check, NULL);
        if (++code->count <= SHOWN_OF_A_CODE)
            write_finding(out, report->diagnosis, finding,
                          code->count == 1 && finding->severity != SEVERITY_NOTE);
    }
    MAP_EACH (const struct code_count, code, &codes)
        if (code->count > SHOWN_OF_A_CODE)
            out_printf(out, "<p><code>ospfscope check --only %s</code> lists %zu more.</p>\n",
                       code->check->code, code->count - SHOWN_OF_A_CODE);
}

void report_summary(struct out *out, const struct report *report)
{
    struct out *page = page_begin(out);
    summarize_capture(page, report->session);
    summarize_domains(page, report->session);
    VEC_EACH (const struct network, network, report->session->engine->networks)
        summarize_network(page, network->model);
    page_end(out, page);
}

static void write_area_audit(struct out *out, const struct area_audit *audit)
{
    struct out *page = page_begin(out);
    out_area_audit(page, audit, NULL, AUDIT_ROWS);
    page_end(out, page);
}

bool report_has_multi_topology(const struct report *report)
{
    struct pool *pool = pool_new(report->session->pool);
    bool found = false;
    VEC_EACH (const struct network, network, report->session->engine->networks) {
        struct map capabilities = capabilities_of(pool, network->model);
        MAP_EACH (const struct capability, capability, &capabilities)
            found |= capability->sign != SIGN_NONE;
    }
    pool_free(pool);
    return found;
}

/* An area that has not begun to migrate is folded away. */
void report_audit(struct out *out, const struct report *report)
{
    const struct session *session = report->session;
    out_text(
        out,
        "<p class=\"dim\">The stage of each area in a migration to multi-topology routing.</p>\n");
    VEC_EACH (const struct network, network, session->engine->networks) {
        struct audit all = audit_model(session->pool, network->model, report->diagnosis->watch);
        VEC_EACH (const struct area_audit, audit, all) {
            if (!selects_area(&session->selection, audit->area->id))
                continue;
            bool begun = audit->stage != STAGE_NON_MT;
            out_printf(out,
                       "<details class=\"audit\"%s><summary><span class=\"badge %s\">%s</span> "
                       "%s, %s: MT capability on %zu of ",
                       begun && all.count <= MOST_OPEN_AUDITS ? " open" : "",
                       audit->ready ? "good"
                       : begun      ? "warning"
                                    : "dim",
                       stage_name(audit->stage), instance_text(audit->model).text,
                       area_words(audit->area->id).text, audit->capable);
            out_count(out, audit->routers.count, "router");
            out_text(out, "</summary>\n");
            write_area_audit(out, audit);
            out_text(out, "</details>\n");
        }
    }
}
