#include "cli/summary/summary.h"
#include "libspf/analysis/inference.h"
#include "libspf/words.h"

enum { NAMED_SUBJECTS = 3 };

static const struct {
    const char *key, *words, *option, *in_hellos, *in_lsas;
} settings[SETTINGS] = {
    [SETTING_AREA_KIND] = {"area_kind", "area type", NULL, "E and N bits in Hellos",
                           "LSAs' types and options"},
    [SETTING_EXCLUSION] = {"exclusion", "exclusion mode", "--exclusion", "MT bit in Hellos",
                           "MT-ID 0 metrics"},
    [SETTING_EXTENDED] = {"extended", "RFC 8362 mode", "--extended", NULL, "types of router-LSA"},
    [SETTING_FAMILY] = {"address_family", "address family", "--ipv4-topology", NULL, NULL},
    [SETTING_RFC1583] = {"rfc1583", "RFC1583Compatibility", "--rfc1583", NULL, NULL},
};

static const char *const evidence_keys[] = {
    [FROM_DEFAULT] = "assumed", [FROM_OPTION] = "option", [FROM_OWN_HELLOS] = "hellos",
    [FROM_HELLOS] = "hellos",   [FROM_LSAS] = "lsas",
};

static const struct {
    const char *one, *several;
} subjects[] = {
    [FOR_AREAS] = {"area", "areas"},
    [FOR_ROUTERS] = {"router", "routers"},
    [FOR_TOPOLOGIES] = {"topology", "topologies"},
};

static void write_subject(struct out *out, const struct inference *inference)
{
    size_t count = inference->ids.count;
    if (count > NAMED_SUBJECTS) {
        out_count(out, count, subjects[inference->subject].one);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        if (!i)
            out_text(out, count > 1 ? subjects[inference->subject].several
                                    : subjects[inference->subject].one);
        out_text(out, i ? ", " : " ");
        if (inference->subject == FOR_TOPOLOGIES)
            out_number(out, inference->ids.at[i]);
        else if (inference->subject == FOR_AREAS)
            out_short(out, area_id_text(inference->ids.at[i]));
        else
            out_router_brief(out, inference->ids.at[i]);
    }
}

static const char *evidence_text(const struct inference *inference)
{
    if (inference->from == FROM_DEFAULT || inference->from == FROM_OPTION)
        return inference->from == FROM_OPTION ? "the command line" : "assumed";
    return inference->from == FROM_LSAS ? settings[inference->setting].in_lsas
                                        : settings[inference->setting].in_hellos;
}

void summarize_settings(struct out *out, const struct model *model)
{
    static const struct column columns[] = {{NULL, "Inferred setting", 0},
                                            {NULL, "Value", 0},
                                            {NULL, "For", 0},
                                            {NULL, "Evidence", 0},
                                            {NULL, "Set with", 0}};
    struct inferences inferences = inferences_of(model->pool, model);
    if (!inferences.count)
        return;
    struct table *table = summary_table(out, columns, COUNT_OF(columns));
    VEC_EACH (const struct inference, inference, inferences) {
        cell_text(table, settings[inference->setting].words);
        cell_text(table, inference->value);
        write_subject(cell_open(table), inference);
        cell_close(table);
        cell_text(table, evidence_text(inference));
        cell_text(table, settings[inference->setting].option);
        table_end_row(table);
    }
    (void)table_finish(table);
}

json_t *summarize_settings_json(const struct model *model)
{
    struct inferences inferences = inferences_of(model->pool, model);
    json_t *all = json_array();
    VEC_EACH (const struct inference, inference, inferences) {
        json_t *object = json_object();
        json_put(object, "setting", json_text(settings[inference->setting].key));
        json_put(object, "value", json_text(inference->value));
        json_put(object, "from", json_text(evidence_keys[inference->from]));
        json_push(all, object);
        if (inference->subject == FOR_NETWORK)
            continue;
        json_t *ids = json_array();
        VEC_EACH (const uint32_t, id, inference->ids)
            json_push(ids,
                      inference->subject == FOR_TOPOLOGIES ? json_unsigned(*id) : json_id(*id));
        json_put(object, subjects[inference->subject].several, ids);
    }
    return all;
}
