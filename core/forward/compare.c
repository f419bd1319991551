#include "forward/compare.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

#include "forward/numerical.h"

enum { EVEN_CELLS = 2000, LAYER_POINTS = 32 };

static const double finest_tolerance = 1e-7;

/* Integrals of squares and largest values, in the caller's u over |units.value|. */
typedef struct {
  double squares, largest;
} norms;

typedef struct {
  norms truth, solution, regular;
} tally;

static double front_at(const aer_contest *contest, double time) {
  const aer_asymptotic *asymptotic = contest->asymptotic;
  return contest->classic ? aer_classic_front(asymptotic->series.classic, time).position
                          : aer_composite_position(&asymptotic->composite, time);
}

/* An even grid, with points that crowd towards each front from both sides. */
static aer_scaled on_fine_grid(aer_job *job, const aer_contest *contest) {
  const aer_composite *composite = &contest->asymptotic->composite;
  aer_scaled fine = *composite->scaled;
  double *s = AER_NEW(job, double, EVEN_CELLS + 1 + fine.time_count * 2 * LAYER_POINTS);
  size_t n = 0;
  for (int i = 0; i <= EVEN_CELLS; i++) s[n++] = (double)i / EVEN_CELLS;
  for (size_t t = 0; t < fine.time_count; t++) {
    const double front = front_at(contest, fine.times[t]);
    const double width = 2 * fine.mu / aer_composite_jump(composite, front);
    for (int i = 0; i < 2 * LAYER_POINTS; i++) {
      const double offset = width * (sinh((i >> 1) / 8.0) + 1e-6);
      const double at = i % 2 ? front + offset : front - offset;
      if (at > 0 && at < 1) s[n++] = at;
    }
  }
  gsl_sort(s, 1, n);
  fine.points = n;
  fine.s = s;
  double *x = AER_NEW(job, double, n);
  for (size_t i = 0; i < n; i++) x[i] = aer_position(&fine.units, s[i]);
  fine.x = x;
  return fine;
}

static void add(norms *sum, double weight, double value) {
  sum->squares += weight * value * value;
  sum->largest = fmax(sum->largest, fabs(value));
}

static void merge(norms *sum, norms part) {
  sum->squares += part.squares;
  sum->largest = fmax(sum->largest, part.largest);
}

static double regular_at(const aer_contest *contest, double front, double s) {
  if (!contest->classic)
    return aer_piecewise_value(&contest->asymptotic->composite.sides[s >= front].value, s);
  const aer_branches phi = aer_classic_branches(contest->asymptotic->series.classic, s);
  return s < front ? phi.left : phi.right;
}

static tally measure(aer_job *job, const aer_contest *contest, const aer_scaled *fine, double time,
                     const double *truth) {
  const aer_scratch mark = aer_mark(job);
  const size_t n = fine->points;
  const double *s = fine->s, front = front_at(contest, time);
  double *v = AER_NEW(job, double, n), *slope = AER_NEW(job, double, n);
  if (contest->classic)
    aer_classic_values(job, contest->asymptotic->series.classic, front, n, s, v, slope);
  else
    aer_composite_values(job, &contest->asymptotic->composite, front, n, s, v, slope);
  tally sums = {0};
  for (size_t i = 0; i < n; i++) {
    const double weight = (s[i + 1 < n ? i + 1 : i] - s[i > 0 ? i - 1 : i]) / 2;
    add(&sums.truth, weight, truth[i] + fine->units.shift / fine->units.value);
    add(&sums.solution, weight, v[i] - truth[i]);
    add(&sums.regular, weight, regular_at(contest, front, s[i]) - truth[i]);
  }
  aer_rewind(job, mark);
  return sums;
}

static aer_errors relative(norms error, norms truth) {
  return (aer_errors){sqrt(error.squares / truth.squares), error.largest / truth.largest};
}

static aer_comparison summarise(const aer_contest *contest, const tally *sums) {
  const aer_composite *composite = &contest->asymptotic->composite;
  const int order = contest->classic ? 0 : composite->order;
  const double constant =
      sums->solution.largest * fabs(composite->scaled->units.value) / pow(contest->mu, order + 1);
  return (aer_comparison){order, relative(sums->solution, sums->truth),
                          relative(sums->regular, sums->truth),
                          isfinite(constant) ? constant : NAN};
}

/* The reference must be much finer than what it measures. */
static double reference_tolerance(const aer_contest *contest, const aer_scaled *fine) {
  double tolerance = contest->tolerance;
  for (size_t t = 0; t < fine->time_count && !contest->classic; t++)
    if (fine->times[t] > 0)
      tolerance = fmin(tolerance, aer_asymptotic_error(contest->asymptotic, fine->times[t]) / 300);
  return fmax(tolerance, fmin(finest_tolerance, contest->tolerance));
}

void aer_compare(aer_job *job, const aer_contest *contest, aer_forward_result *result) {
  const aer_scaled fine = on_fine_grid(job, contest);
  const aer_slice *truth = aer_numerical_slices(
      job, &fine, contest->start, fine.times, fine.time_count, reference_tolerance(contest, &fine));
  aer_comparison *comparisons = AER_NEW(job, aer_comparison, fine.time_count);
  tally all = {0};
  for (size_t t = 0; t < fine.time_count; t++) {
    const tally sums = measure(job, contest, &fine, fine.times[t], truth[t].v);
    comparisons[t] = summarise(contest, &sums);
    merge(&all.truth, sums.truth);
    merge(&all.solution, sums.solution);
    merge(&all.regular, sums.regular);
    if (fine.times[t] > 0 && truth[t].error > sums.solution.largest / 2)
      aer_warn(job, "comparison_limited",
               "At t = %.8g the two solutions agree to about the numerical one's own error, %.2g "
               "of the largest |u|, so the true error may be smaller than reported.",
               fine.times[t] * fine.units.time, truth[t].error / sums.truth.largest);
  }
  result->comparisons = comparisons;
  result->overall = summarise(contest, &all);
}
