#include "forward/forward.h"

#include <math.h>
#include <string.h>

#include "forward/assumptions.h"

enum { MOST_CELLS = 4000000, MOST_TIMES = 100000 };

aer_forward_problem aer_forward_defaults(void) {
  return (aer_forward_problem){.model = aer_model_defaults(),
                               .initial = {.front = NAN, .width = NAN},
                               .tolerance = 1e-4,
                               .order = AER_NO_ORDER,
                               .grid = {.points = 101}};
}

static bool is_given(const aer_table *table) { return table->x || table->y; }

static void check_initial(aer_job *job, const aer_initial *initial, const aer_model *model) {
  const bool front = !isnan(initial->front), width = !isnan(initial->width);
  if (width && !front)
    aer_fail(job, AER_INVALID, "/initial/front", "width needs front, the middle of the step.");
  if (front + (initial->expression != NULL) + is_given(&initial->table) != 1)
    aer_fail(job, AER_INVALID, "/initial",
             "Give exactly one start: front (with or without width), expression, or x and u.");
  if (front && !(initial->front > model->from && initial->front < model->to))
    aer_fail(job, AER_INVALID, "/initial/front",
             "The assumption front_inside fails at t = 0: put the front strictly between %.15g "
             "and %.15g.",
             model->from, model->to);
  if (width && !(initial->width > 0 && isfinite(initial->width)))
    aer_fail(job, AER_INVALID, "/initial/width",
             "width must be above 0. Leave it out to start from the formed solution.");
}

static void check_times(aer_job *job, const aer_forward_problem *problem) {
  if (!problem->times || problem->time_count == 0)
    aer_fail(job, AER_INVALID, "/times", "Give at least one time, such as [0.1].");
  if (problem->time_count > MOST_TIMES)
    aer_fail(job, AER_TOO_LARGE, "/times", "Ask for at most %d times at once.", MOST_TIMES);
  for (size_t i = 0; i < problem->time_count; i++)
    if (!(problem->times[i] >= 0 && isfinite(problem->times[i])))
      aer_fail(job, AER_INVALID, aer_format(job, "/times/%zu", i),
               "Each time must be a finite number, 0 or above.");
  if (problem->grid.points > MOST_CELLS / problem->time_count)
    aer_fail(job, AER_TOO_LARGE, "/output",
             "%zu times at %zu points make more than %d values. Ask for fewer of either.",
             problem->time_count, problem->grid.points, MOST_CELLS);
}

static void check(aer_job *job, const aer_forward_problem *problem) {
  aer_model_check(job, &problem->model);
  if (isnan(problem->model.u_left))
    aer_fail(job, AER_INVALID, "/model/u_left", "Give u_left, the value at the left end.");
  if (isnan(problem->model.u_right))
    aer_fail(job, AER_INVALID, "/model/u_right", "Give u_right, the value at the right end.");
  if ((problem->source.expression != NULL) == is_given(&problem->source.table))
    aer_fail(job, AER_INVALID, "/source",
             "Give exactly one source: an expression (\"0\" for none), or a table of x and f.");
  check_initial(job, &problem->initial, &problem->model);
  check_times(job, problem);
  if (!(problem->tolerance > 0 && problem->tolerance < 1))
    aer_fail(job, AER_INVALID, "/tolerance", "tolerance must lie between 0 and 1, such as 1e-4.");
}

/* Refuses a problem that has no asymptotic solution, and warns of a doubtful one. */
static void enforce(aer_job *job, const aer_assessment *assessment) {
  const aer_assumption *all = assessment->assumptions;
  if (assessment->obstacle_field)
    aer_fail(job, AER_INVALID, assessment->obstacle_field, "The assumption %s fails. %s",
             all[assessment->obstacle].id, all[assessment->obstacle].detail);
  for (int i = 0; i < AER_ASSUMPTION_COUNT; i++)
    if (!all[i].holds) aer_warn(job, all[i].id, "%s", all[i].detail);
}

static aer_slice *solve_classic(aer_job *job, const aer_scaled *scaled,
                                const aer_assessment *assessment) {
  enforce(job, assessment);
  aer_slice *slices = AER_NEW(job, aer_slice, scaled->time_count);
  for (size_t i = 0; i < scaled->time_count; i++) {
    slices[i] = aer_classic_slice(job, &assessment->classic, scaled->times[i]);
    if (slices[i].front.left <= 0 || slices[i].front.right >= 1)
      aer_warn(job, "layer_at_end",
               "At t = %.8g the layer touches an end of the domain, so the asymptotic solution "
               "misses the value given there.",
               scaled->times[i] * scaled->units.time);
  }
  return slices;
}

static aer_forward_result gather(aer_job *job, const aer_scaled *scaled, const aer_slice *slices) {
  aer_profile *profiles = AER_NEW(job, aer_profile, scaled->time_count);
  aer_forward_result result = {.points = scaled->points,
                               .x = scaled->x,
                               .time_count = scaled->time_count,
                               .profiles = profiles,
                               .settled_at = scaled->start.kind == AER_START_FORMED ? 0 : NAN};
  for (size_t i = 0; i < scaled->time_count; i++) {
    profiles[i] = aer_unscale(job, scaled, &slices[i]);
    const double error = profiles[i].error_estimate;
    if (profiles[i].method > result.method) result.method = profiles[i].method;
    if (profiles[i].order > result.order) result.order = profiles[i].order;
    if (isnan(error) || error > result.error_estimate) result.error_estimate = error;
  }
  return result;
}

aer_forward_result aer_forward(aer_job *job, const aer_forward_problem *problem) {
  aer_forward_problem complete = *problem;
  if (isnan(complete.model.from) && isnan(complete.model.to)) {
    complete.model.from = 0;
    complete.model.to = 1;
  }
  check(job, &complete);
  const aer_scaled scaled = aer_scale(job, &complete);
  const aer_assessment assessment = aer_assess(job, &scaled);
  aer_forward_result result = gather(job, &scaled, solve_classic(job, &scaled, &assessment));
  memcpy(result.assumptions, assessment.assumptions, sizeof result.assumptions);
  if (problem->method == AER_FORWARD_AUTO && isnan(result.error_estimate))
    aer_warn(job, "tolerance_unchecked",
             "The classic method has no error estimate, so the tolerance was not checked.");
  return result;
}
