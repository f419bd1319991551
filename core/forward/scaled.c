#include "forward/scaled.h"

#include <math.h>

#include "numerics/approximate.h"

typedef struct {
  double front, width, left, right;
} step;

static _Noreturn void out_of_range(aer_job *job) {
  aer_fail(job, AER_INVALID, "/model",
           "The sizes of mu, k, the domain, u and the source are too far apart to compute with. "
           "Check their units.");
}

static double step_at(double s, const void *context) {
  const step *p = context;
  return (p->right / 2 + p->left / 2) +
         (p->right / 2 - p->left / 2) * tanh((s - p->front) / p->width);
}

static aer_start read_start(aer_job *job, const aer_model *model, const aer_initial *initial) {
  const double length = model->to - model->from;
  aer_start start = {.kind = AER_START_GIVEN,
                     .front = (initial->front - model->from) / length,
                     .width = initial->width / length};
  if (initial->expression) {
    start.profile = aer_given_expression(job, model, initial->expression, "/initial");
  } else if (isnan(initial->front)) {
    start.profile = aer_given_table(job, model, &initial->table, "/initial", "u");
  } else if (isnan(initial->width)) {
    start.kind = AER_START_FORMED;
  } else {
    const step shape = {start.front, start.width, model->u_left, model->u_right};
    const aer_approximation fit =
        aer_approximate(job, &(aer_target){.value = step_at, .context = &shape});
    if (fit.outcome != AER_FITTED) out_of_range(job);
    start.kind = AER_START_TANH;
    start.profile = (aer_given){fit.function, false};
  }
  return start;
}

static aer_given read_source(aer_job *job, const aer_model *model, const aer_source *source) {
  return source->expression ? aer_given_expression(job, model, source->expression, "/source")
                            : aer_given_table(job, model, &source->table, "/source", "f");
}

/* The largest |u - shift| at the start. A tanh stays between its ends. */
static double start_size(const aer_model *model, const aer_start *start, double shift) {
  const double ends = fmax(fabs(model->u_left - shift), fabs(model->u_right - shift));
  if (start->kind != AER_START_GIVEN) return ends;
  return fmax(ends, aer_piecewise_size(&start->profile.function, shift));
}

/* The u that the source builds up against the strongest of diffusion, drift and steepening. */
static double driven_size(aer_job *job, const aer_model *model, const aer_given *source) {
  const aer_piecewise mean = aer_piecewise_integral(job, &source->function);
  const double length = model->to - model->from, load = aer_piecewise_size(&mean, 0) * length;
  double size = load * (length / model->mu);
  if (model->drift != 0) size = fmin(size, load / fabs(model->drift));
  if (model->k != 0) size = fmin(size, sqrt(load) / sqrt(fabs(model->k)));
  return size;
}

static void choose_units(aer_job *job, const aer_model *model, aer_scaled *scaled) {
  const double length = model->to - model->from;
  const double given = start_size(model, &scaled->start, 0);
  const double driven = driven_size(job, model, &scaled->source);
  /* u - drift/k has no drift, but a shift far larger than u would cost u its digits. */
  const bool steepens = model->k != 0 && fabs(model->drift / model->k) <= fmax(given, driven);
  const double shift = steepens ? model->drift / model->k : 0;
  double size = start_size(model, &scaled->start, shift);
  /* The ends set the unit while they matter, so that it does not hang on how f was written. */
  if (driven > 2 * size) size = driven;
  if (size == 0) size = fmax(fabs(shift), 1);
  double speed = steepens ? fabs(model->k) * size : fabs(model->drift);
  if (model->k == 0 && model->drift == 0) speed = model->mu / length;

  scaled->units =
      (aer_units){model->from, model->to, shift, model->k < 0 ? -size : size, length / speed};
  scaled->mu = model->mu / length / speed;
  scaled->k = model->k == 0 ? 0 : fabs(model->k) * size / speed;
  scaled->drift = steepens ? 0 : model->drift / speed;
  if (!isnormal(scaled->mu) || !isnormal(scaled->units.time) || !isnormal(size) ||
      !isfinite(scaled->k))
    out_of_range(job);
}

static void scale_values(aer_job *job, const aer_model *model, aer_scaled *scaled) {
  const aer_units *units = &scaled->units;
  scaled->left = (model->u_left - units->shift) / units->value;
  scaled->right = (model->u_right - units->shift) / units->value;
  aer_piecewise_rescale(&scaled->start.profile.function, units->shift, units->value);
  aer_piecewise_rescale(&scaled->source.function, 0, units->value);
  aer_piecewise_rescale(&scaled->source.function, 0, (model->source_adds ? -1 : 1) / units->time);
  if (isinf(aer_piecewise_size(&scaled->source.function, 0))) out_of_range(job);
  scaled->load = aer_piecewise_integral(job, &scaled->source.function);
}

static void scale_output(aer_job *job, const aer_forward_problem *problem, aer_scaled *scaled) {
  const aer_units *units = &scaled->units;
  scaled->x = aer_grid_positions(job, &problem->grid, units->from, units->to);
  scaled->points = problem->grid.points;
  double *s = AER_NEW(job, double, scaled->points);
  for (size_t i = 0; i < scaled->points; i++)
    s[i] = (scaled->x[i] - units->from) / (units->to - units->from);
  scaled->s = s;

  scaled->time_count = problem->time_count;
  double *times = AER_NEW(job, double, scaled->time_count);
  for (size_t i = 0; i < scaled->time_count; i++) {
    times[i] = problem->times[i] / units->time;
    if (isinf(times[i]))
      aer_fail(job, AER_INVALID, aer_format(job, "/times/%zu", i),
               "This time is too long beside the model's own time, %g. Check its units.",
               units->time);
    scaled->last_time = fmax(scaled->last_time, times[i]);
  }
  scaled->times = times;
}

aer_scaled aer_scale(aer_job *job, const aer_forward_problem *problem) {
  aer_scaled scaled = {.tolerance = problem->tolerance};
  scaled.source = read_source(job, &problem->model, &problem->source);
  scaled.start = read_start(job, &problem->model, &problem->initial);
  choose_units(job, &problem->model, &scaled);
  scale_values(job, &problem->model, &scaled);
  scale_output(job, problem, &scaled);
  return scaled;
}

aer_slice aer_slice_create(aer_job *job, const aer_scaled *scaled) {
  return (aer_slice){.v = AER_NEW(job, double, scaled->points),
                     .slope = AER_NEW(job, double, scaled->points),
                     .front = {NAN, NAN, NAN, NAN},
                     .error = NAN};
}

double aer_position(const aer_units *units, double s) {
  return s >= 1 ? units->to : units->from + (units->to - units->from) * s;
}

double aer_largest(const aer_scaled *scaled, const double *v) {
  const double shift = scaled->units.shift / scaled->units.value;
  /* The ends count even if the grid leaves them out. */
  double largest = fmax(fmax(fabs(shift + scaled->left), fabs(shift + scaled->right)), 1e-3);
  for (size_t i = 0; v && i < scaled->points; i++)
    if (fabs(shift + v[i]) > largest) largest = fabs(shift + v[i]);
  return largest;
}

aer_profile aer_unscale(aer_job *job, const aer_scaled *scaled, const aer_slice *slice) {
  const aer_units units = scaled->units;
  const double length = units.to - units.from, slope_unit = units.value / length;
  const double error = slice->error / aer_largest(scaled, slice->v);
  for (size_t i = 0; i < scaled->points; i++) {
    const double u = units.shift + units.value * slice->v[i], w = slope_unit * slice->slope[i];
    if (!isfinite(u) || !isfinite(w)) out_of_range(job);
    slice->v[i] = u;
    slice->slope[i] = w;
  }
  const aer_front front = {
      aer_position(&units, slice->front.position), slice->front.speed * (length / units.time),
      aer_position(&units, slice->front.left), aer_position(&units, slice->front.right)};
  if (isinf(front.speed)) out_of_range(job);
  return (aer_profile){slice->v, slice->slope, front, slice->method, slice->order, error};
}
