#include "inverse/survey.h"

#include "numerics/sort.h"

const char *aer_snapshot_field(aer_job *job, const aer_inverse_problem *problem, size_t snapshot) {
  return problem->snapshots_listed ? aer_format(job, "/measurements/%zu", snapshot)
                                   : "/measurements";
}

aer_reading_id aer_reading_id_of(const aer_survey *survey, const aer_reading *reading) {
  return (aer_reading_id){reading->shot, reading->index,
                          survey->problem->snapshots[reading->shot].x[reading->index]};
}

double aer_level_unscaled(const aer_survey *survey, aer_channel channel, double level) {
  if (survey->noise.relative) return level;
  return level * survey->u_unit / (channel == AER_W ? survey->length : 1);
}

static void check_snapshot(aer_job *job, const aer_inverse_problem *problem, size_t s) {
  const aer_snapshot *snapshot = &problem->snapshots[s];
  const aer_model *model = &problem->model;
  if (snapshot->elapsed < 0)
    aer_fail(job, AER_INVALID, aer_format(job, "%s/elapsed", aer_snapshot_field(job, problem, s)),
             "elapsed is the time since the start, so it cannot be negative.");
  for (size_t i = 0; i < snapshot->n; i++) {
    const double x = snapshot->x[i];
    if (isinf(x) || isinf(snapshot->u[i]) || (snapshot->w && isinf(snapshot->w[i])))
      aer_fail(job, AER_INVALID, aer_snapshot_field(job, problem, s), "Reading %zu is not finite.",
               i);
    if (x < model->from || x > model->to)
      aer_fail(job, AER_INVALID,
               aer_format(job, "%s/x/%zu", aer_snapshot_field(job, problem, s), i),
               "%.15g lies outside the domain [%.15g, %.15g]. Widen model.domain, or leave it out.",
               x, model->from, model->to);
  }
}

static void choose_units(aer_job *job, aer_survey *survey) {
  const aer_inverse_problem *problem = survey->problem;
  const aer_model *model = &problem->model;
  aer_range x = {INFINITY, -INFINITY}, u = x;
  for (size_t s = 0; s < problem->snapshot_count; s++) {
    const aer_snapshot *snapshot = &problem->snapshots[s];
    check_snapshot(job, problem, s);
    for (size_t i = 0; i < snapshot->n; i++) {
      x = (aer_range){aer_min(x.low, snapshot->x[i]), aer_max(x.high, snapshot->x[i])};
      if (isnan(snapshot->x[i]) || isnan(snapshot->u[i])) continue;
      u = (aer_range){aer_min(u.low, snapshot->u[i]), aer_max(u.high, snapshot->u[i])};
      survey->given++;
    }
  }
  if (survey->given == 0 || !(x.low < x.high))
    aer_fail(job, AER_INVALID, "/measurements",
             "There are too few readings with both x and u: at least 6 are needed at different "
             "places, or 3 with w.");
  survey->origin = isnan(model->from) ? x.low : model->from;
  survey->end = isnan(model->to) ? x.high : model->to;
  survey->length = survey->end - survey->origin;
  survey->u_unit = aer_range_size(u) > 0 ? aer_range_size(u) : 1;
  const double speed =
      fmax(fabs(model->k * u.low - model->drift), fabs(model->k * u.high - model->drift));
  if (speed == 0)
    aer_fail(
        job, AER_INVALID, "/model",
        "Nothing carries u along, since k u - drift is 0 at every reading. The inversion needs "
        "a flow: give k or drift.");
  survey->time_unit = survey->length / speed;
  survey->f_unit = survey->u_unit / survey->time_unit;
  survey->mu = model->mu / speed / survey->length;
  survey->k = model->k * survey->u_unit / speed;
  survey->drift = model->drift / speed;
  survey->sign = model->source_adds ? -1 : 1;
  if (!isnormal(survey->f_unit) || !isnormal(survey->f_unit / survey->length / survey->length) ||
      !isfinite(survey->f_unit * survey->length * 1e12) || !isfinite(survey->f_unit * 1e12) ||
      !isfinite(survey->k + survey->drift + survey->mu))
    aer_fail(job, AER_INVALID, "/measurements",
             "In these units the source is too large or too small for double precision. Use units "
             "in which x, u and k are nearer to 1.");
  /* A window this short is as good as none, and keeps the layer's width above 0. */
  survey->mu = aer_max(survey->mu, 1e-30);
}

_Static_assert(sizeof(aer_reading) <= AER_LARGEST_SORTED, "a reading must fit the sort");

/* Ties go by value, so that the order of the request cannot change the reply. */
static int by_position(const void *a, const void *b) {
  const aer_reading *first = a, *second = b;
  if (first->x != second->x) return first->x < second->x ? -1 : 1;
  for (int c = 0; c < AER_CHANNELS; c++)
    if (islessgreater(first->value[c], second->value[c]))
      return first->value[c] < second->value[c] ? -1 : 1;
  return (first->index > second->index) - (first->index < second->index);
}

static void add_end(aer_survey *survey, size_t shot, double x, double given) {
  if (isnan(given)) return;
  const double u = given / survey->u_unit;
  survey->reading[survey->n++] = (aer_reading){
      .x = x, .value = {u, NAN}, .calm = u, .shot = (uint32_t)shot, .exact = true, .use = {true}};
}

static void add_snapshot(aer_job *job, aer_survey *survey, size_t s) {
  const aer_snapshot *snapshot = &survey->problem->snapshots[s];
  aer_shot *shot = &survey->shot[s];
  *shot = (aer_shot){.first = survey->n,
                     .elapsed = snapshot->elapsed / survey->time_unit,
                     .layer = {NAN, NAN, NAN, 0}};
  add_end(survey, s, 0, survey->problem->model.u_left);
  aer_reading *own = survey->reading + survey->n;
  size_t count = 0;
  bool sorted = true;
  for (size_t i = 0; i < snapshot->n; i++) {
    if (isnan(snapshot->x[i]) || isnan(snapshot->u[i])) continue;
    const double u = snapshot->u[i] / survey->u_unit;
    const double w = snapshot->w ? snapshot->w[i] / survey->u_unit * survey->length : NAN;
    own[count] = (aer_reading){.x = (snapshot->x[i] - survey->origin) / survey->length,
                               .value = {u, w},
                               .calm = u,
                               .index = (uint32_t)i,
                               .shot = (uint32_t)s,
                               .use = {true, fabs(w) < 1e100}};
    survey->has_w |= own[count].use[AER_W];
    sorted = sorted && (count == 0 || own[count - 1].x < own[count].x);
    count++;
  }
  if (!sorted) aer_sort_by_position(job, own, count, sizeof *own, by_position);
  survey->n += count;
  add_end(survey, s, 1, survey->problem->model.u_right);
  if (count == 0) survey->n = shot->first;
  shot->count = survey->n - shot->first;
}

aer_survey aer_survey_gather(aer_job *job, const aer_inverse_problem *problem) {
  aer_survey survey = {.problem = problem, .shot_count = problem->snapshot_count};
  choose_units(job, &survey);
  survey.shot = AER_NEW(job, aer_shot, survey.shot_count);
  survey.reading = AER_NEW(job, aer_reading, survey.given + 2 * survey.shot_count);
  size_t listed = 0;
  for (size_t s = 0; s < survey.shot_count; s++) {
    aer_checkpoint(job);
    add_snapshot(job, &survey, s);
    listed += problem->snapshots[s].n;
  }
  if (listed > survey.given)
    aer_warn(job, "missing_readings", "%zu of %zu readings lack x or u and were skipped.",
             listed - survey.given, listed);
  return survey;
}
