#include "cli/query/diagnosis.h"

struct diagnosis *diagnosis_new(struct session *session)
{
    struct diagnosis *diagnosis = POOL_NEW(session->pool, struct diagnosis);
    diagnosis->session = session;
    diagnosis->watch = check_observers_new(session->db);
    diagnosis->options.has_area = session->selection.has_area;
    diagnosis->options.area = session->selection.area;
    diagnosis->options.jobs = session->jobs;
    diagnosis->topologies.all = true;
    return diagnosis;
}

void diagnosis_run(struct diagnosis *diagnosis)
{
    diagnosis_run_in(diagnosis->session->pool, diagnosis);
}

void diagnosis_run_in(struct pool *pool, struct diagnosis *diagnosis)
{
    diagnosis->findings = (struct findings){0};
    const struct session *session = diagnosis->session;
    const struct capture_options *capture = &session->input->options.capture;
    diagnosis->setting = (struct finding_setting){
        .paths = capture->path_count > 1 || session->input->printouts->files ||
                         option_flag(session->invocation, "baseline")
                     ? session->input->problems.paths
                     : NULL,
        .several_instances = session->engine->networks.count > 1};
    VEC_EACH (const struct network, network, session->engine->networks) {
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            diagnosis->options.hides_topology[id] =
                !diagnosis->topologies.all &&
                !chooses_topology(&diagnosis->topologies, network->model, id);
        check_model(pool, network->model, diagnosis->watch, &diagnosis->options,
                    &diagnosis->findings);
    }
}
