/* A task's life, its runs and their results. */
#include "library/task.h"

#include <stdlib.h>
#include <string.h>

#include "library/names.h"

aer_task *aer_task_create(void) {
  aer_task *task = malloc(sizeof *task);
  if (!task) return NULL;
  *task = (aer_task){aer_job_create(),       NULL,   aer_inverse_defaults(),
                     aer_forward_defaults(), "auto", NULL};
  task->inverse.snapshots_listed = true;
  if (task->settings) return task;
  free(task);
  return NULL;
}

void aer_task_free(aer_task *task) {
  if (!task) return;
  aer_job_free(task->run);
  aer_job_free(task->settings);
  free(task);
}

static void put(aer_task *task, const char *name, const double *values, size_t n,
                const char *text) {
  const aer_output output = {name, text, values, values ? n : 0, task->outputs};
  task->outputs = aer_copy(task->run, &output, 1, sizeof output);
}

/* The double at `first`, and the same member of each struct after it. */
static void put_members(aer_task *task, const char *name, const double *first, size_t n,
                        size_t size) {
  double *values = AER_NEW(task->run, double, n);
  for (size_t i = 0; i < n; i++) memcpy(&values[i], (const char *)first + i * size, sizeof *values);
  put(task, name, values, n, NULL);
}

static void put_number(aer_task *task, const char *name, double value) {
  put_members(task, name, &value, 1, 0);
}

static void invert(aer_job *job, void *context) {
  aer_task *task = context;
  task->inverse.method =
      (aer_inverse_method)aer_name_require(job, task->method, aer_inverse_methods);
  const aer_inverse_result result = aer_invert(job, &task->inverse);
  const aer_band *band = &result.output;
  const aer_reach *reach = result.reaches;
  put(task, "method", NULL, 0, task->method);
  put(task, "x", band->x, band->n, NULL);
  put(task, "f", band->f, band->n, NULL);
  put_members(task, "reaches.load", &reach->load, result.reach_count, sizeof *reach);
  put_number(task, "layer.position", result.layers[result.layer_count - 1].position);
  if (!result.certified) return;
  put(task, "lower", band->lower, band->n, NULL);
  put(task, "upper", band->upper, band->n, NULL);
  put_members(task, "reaches.lower", &reach->lower, result.reach_count, sizeof *reach);
  put_members(task, "reaches.upper", &reach->upper, result.reach_count, sizeof *reach);
  put_number(task, "delta1", result.delta1);
  put_number(task, "delta1_attained", result.delta1_attained);
  put_number(task, "confidence", result.confidence);
  put(task, "guarantee", NULL, 0, aer_name_of(aer_guarantees, (int)result.guarantee));
}

static void forward(aer_job *job, void *context) {
  aer_task *task = context;
  aer_forward_problem problem = task->forward;
  problem.model = task->inverse.model;
  if (isnan(problem.model.from)) problem.model.from = task->forward.model.from;
  if (isnan(problem.model.to)) problem.model.to = task->forward.model.to;
  problem.grid = task->inverse.grid;
  problem.method = (aer_forward_method)aer_name_require(job, task->method, aer_forward_methods);
  const aer_forward_result result = aer_forward(job, &problem);
  const aer_profile *profile = result.profiles;
  const size_t row = result.points * sizeof(double), cells = result.points * result.time_count;
  double *u = aer_alloc(job, result.time_count, row), *w = aer_alloc(job, result.time_count, row);
  for (size_t t = 0; t < result.time_count; t++) {
    memcpy(u + t * result.points, profile[t].u, row);
    memcpy(w + t * result.points, profile[t].w, row);
  }
  put(task, "method", NULL, 0, aer_name_of(aer_forward_methods, (int)result.method));
  put(task, "x", result.x, result.points, NULL);
  put(task, "u", u, cells, NULL);
  put(task, "w", w, cells, NULL);
  put_members(task, "front.position", &profile->front.position, result.time_count, sizeof *profile);
  put_members(task, "front.speed", &profile->front.speed, result.time_count, sizeof *profile);
  put_number(task, "error_estimate", result.error_estimate);
  put_number(task, "settled_at", result.settled_at);
}

static int run(aer_task *task, void (*work)(aer_job *job, void *context)) {
  if (!task) return -1;
  aer_job_free(task->run);
  task->outputs = NULL;
  task->run = aer_job_error(task->settings)->status == AER_OK ? aer_job_create() : NULL;
  if (task->run && aer_job_run(task->run, work, task) == AER_OK) return 0;
  task->outputs = NULL;
  return -1;
}

int aer_task_invert(aer_task *task) { return run(task, invert); }

int aer_task_forward(aer_task *task) { return run(task, forward); }

const char *aer_task_error(const aer_task *task) {
  if (task && aer_job_error(task->settings)->status != AER_OK)
    return aer_job_error(task->settings)->detail;
  if (!task || !task->run) return "Nothing has been run, or there was no memory for it.";
  return task->outputs ? "" : aer_job_error(task->run)->detail;
}

static const aer_output *find(const aer_task *task, const char *name) {
  static const aer_output absent;
  const aer_output *output = task && name ? task->outputs : NULL;
  while (output && strcmp(output->name, name) != 0) output = output->next;
  return output ? output : &absent;
}

const double *aer_task_array(const aer_task *task, const char *name, size_t *n) {
  const aer_output *output = find(task, name);
  if (n) *n = output->n;
  return output->values;
}

double aer_task_number(const aer_task *task, const char *name) {
  const aer_output *output = find(task, name);
  return output->n == 1 ? output->values[0] : NAN;
}

const char *aer_task_text(const aer_task *task, const char *name) { return find(task, name)->text; }

const char *aer_task_warning(const aer_task *task, size_t index, const char **detail) {
  const aer_warning *warning = task && task->outputs ? aer_job_warnings(task->run) : NULL;
  while (warning && index--) warning = warning->next;
  if (detail) *detail = warning ? warning->detail : NULL;
  return warning ? warning->code : NULL;
}
