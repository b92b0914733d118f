#include "cli/baseline.h"

/* Each file is read alone, so that a later one does not age an earlier one out. */
void baseline_read(struct session *session)
{
    struct text_list paths = option_list(session->invocation, "baseline");
    size_t first_file = session->input->options.capture.path_count;
    for (size_t i = 0; !session->is_baseline && i < paths.count; i++) {
        struct session *baseline = session_of_files(session->invocation, &paths.at[i], 1);
        baseline->is_baseline = true;
        baseline->at = (struct moment){.kind = MOMENT_NONE};
        while (session_step(baseline))
            continue;
        if (session_end_reading(baseline))
            lsdb_add_baseline(session->db, baseline->db, (uint32_t)(first_file + i));
        pool_free(baseline->pool);
    }
}

void warn_of_missed_changes(const struct session *session)
{
    for (size_t i = 0; i < session->db->instances.count; i++) {
        const struct lsdb_instance *instance = session->db->instances.at[i];
        const struct missed_changes *missed = &instance->missed;
        if (!missed->count)
            continue;
        const struct lsa_context *context = &instance->context;
        const struct lsa_key *key = &missed->first->key;
        say_warning("%s: the baseline lacks changes to %zu LSA%s, so other LSAs may be out of date "
                    "too. The %s-LSA of %s has sequence number 0x%08x in the baseline and 0x%08x "
                    "in the capture. Start the capture before you take the baseline",
                    instance_id_text(context->version, context->instance).text, missed->count,
                    missed->count == 1 ? "" : "s",
                    lsa_kind_of_type(context->version, (uint16_t)key->type)->name,
                    id_text(key->adv_router).text, missed->baseline_sequence,
                    missed->captured_sequence);
    }
}
