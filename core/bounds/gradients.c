#include "bounds/gradients.h"

#include <stdlib.h>

#include "bounds/speeds.h"

enum { MOST_SAMPLES = 64 };

static bool bounds_slope(const aer_prior *prior) {
  return isfinite(prior->max_slope) || isfinite(prior->max_curvature);
}

bool aer_gradients_need_slope(const aer_prior *prior) {
  return !bounds_slope(prior) && isnan(prior->model_error);
}

static int by_position(const void *a, const void *b) {
  const aer_reading *first = *(const aer_reading *const *)a,
                    *second = *(const aer_reading *const *)b;
  if (first->x != second->x) return first->x < second->x ? -1 : 1;
  return (first > second) - (first < second);
}

typedef struct {
  const aer_survey *survey;
  const aer_terms *terms;
  const aer_reading **reading;
  size_t n;
  double multiple;
  const aer_speeds *speeds; /* NULL in the first round */
} gradients;

static aer_gauge gauge_of(const gradients *all, const aer_reading *reading) {
  return aer_gauge_of(all->survey, all->terms, reading, AER_W, all->multiple,
                      all->speeds ? aer_speed_at(all->speeds, reading) : AER_EVERYTHING);
}

/* Consumes the readings at one place: normal noise is averaged, and bounded noise is left to the
 * corridor, which intersects. */
static aer_gauge next_gauge(const gradients *all, size_t *i) {
  aer_gauge mean = gauge_of(all, all->reading[(*i)++]);
  for (; all->terms->noise.normal && *i < all->n && all->reading[*i]->x == mean.x; ++*i) {
    const aer_gauge next = gauge_of(all, all->reading[*i]);
    aer_gauge_merge(&mean, &next);
  }
  return mean;
}

static aer_steepness steepness_of(aer_job *job, const gradients *all) {
  aer_gauges gauges = {AER_NEW(job, aer_gauge, MOST_SAMPLES), 0, AER_W, all->multiple};
  const size_t stride = all->n / MOST_SAMPLES + 1;
  for (size_t i = 0; i < all->n;) {
    const size_t start = i;
    gauges.gauge[gauges.count] = next_gauge(all, &i);
    gauges.gauge[gauges.count++].side = 0; /* f, unlike F + c, is the same on both sides */
    while (i < all->n && (i < start + stride || all->reading[i]->x == all->reading[i - 1]->x)) i++;
  }
  return aer_steepness_from(job, &gauges, &all->terms->prior, AER_EVERYTHING);
}

/* Twice the pilot's slope nearby, over the window. */
static double guessed_allowance(const aer_gauge *gauge, const aer_curve *pilot) {
  const double step = aer_max(3 * gauge->lag, 0.02), here = aer_curve_at(pilot, gauge->x);
  double slope = 0;
  for (int sign = -1; sign <= 1; sign += 2) {
    const double there = aer_clamp(gauge->x + sign * step, 0, 1);
    if (fabs(there - gauge->x) > step / 10)
      slope = aer_max(slope, fabs((aer_curve_at(pilot, there) - here) / (there - gauge->x)));
  }
  return 2 * (gauge->lag * slope + gauge->feedback * here * here + gauge->reach * fabs(here));
}

static size_t fill_gates(aer_job *job, const gradients *all, const aer_curve *pilot,
                         aer_gate *gates) {
  const bool proven = bounds_slope(&all->terms->prior),
             guessed = aer_gradients_need_slope(&all->terms->prior);
  const aer_steepness steepness = proven ? steepness_of(job, all) : (aer_steepness){0};
  size_t count = 0;
  for (size_t i = 0; i < all->n; count++) {
    if (count % 16384 == 0) aer_checkpoint(job);
    const aer_gauge gauge = next_gauge(all, &i);
    double margin = all->multiple * gauge.deviation;
    if (proven) margin += aer_gauge_allowance(&gauge, AER_W, &steepness);
    if (guessed) margin += guessed_allowance(&gauge, pilot);
    gates[count] = (aer_gate){gauge.x, aer_range_widened(gauge.range, margin)};
  }
  return count;
}

aer_corridor aer_gradient_corridor(aer_job *job, const aer_survey *survey, const aer_terms *terms,
                                   const aer_curve *pilot) {
  gradients all = {survey, terms, AER_NEW(job, const aer_reading *, survey->n), 0, 1, NULL};
  for (size_t i = 0; i < survey->n; i++)
    if (survey->reading[i].use[AER_W]) all.reading[all.n++] = &survey->reading[i];
  if (survey->shot_count > 1) qsort(all.reading, all.n, sizeof(const aer_reading *), by_position);
  if (terms->noise.normal) all.multiple = aer_risk_multiple(terms->risk, (double)all.n);
  aer_gate *gates = AER_NEW(job, aer_gate, all.n);
  const size_t count = fill_gates(job, &all, pilot, gates);
  /* Half of an interval's width comes from the noise on u, which a first corridor mostly removes.
   */
  if (!terms->noise.normal && survey->k != 0) {
    const aer_scratch mark = aer_mark(job);
    aer_corridor first = aer_corridor_from(job, gates, count, &terms->prior);
    all.speeds = aer_corridor_propagate(job, &first, &terms->prior)
                     ? aer_speeds_from(job, survey, terms, &first)
                     : NULL;
    if (all.speeds) fill_gates(job, &all, pilot, gates);
    aer_rewind(job, mark);
  }
  return aer_corridor_from(job, gates, count, &terms->prior);
}
