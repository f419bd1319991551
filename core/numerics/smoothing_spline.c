/* Reinsch's form: with Q the second divided differences and R the splines' overlap, the second
 * derivatives at the inner knots solve (R + alpha Q' Q / weight) bend = Q' y, which has five bands.
 */
#include "numerics/smoothing_spline.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

typedef struct {
  size_t n;
  const double *x, *y, *weight;
  double *bands, *bend, *value;
} spline;

/* Q's entry for inner knot j and knot j - 1 + d. */
static double difference(const spline *s, size_t j, size_t d) {
  const double left = 1 / (s->x[j] - s->x[j - 1]), right = 1 / (s->x[j + 1] - s->x[j]);
  if (d == 1) return -left - right;
  return d == 0 ? left : right;
}

/* The sum of squared residuals; infinite if rounding defeats the solver. */
static double solve(spline *s, double alpha) {
  const size_t n = s->n;
  for (size_t j = 1; j + 1 < n; j++) {
    double *line = s->bands + 3 * (j - 1);
    line[0] = (s->x[j + 1] - s->x[j - 1]) / 3;
    line[1] = (s->x[j + 1] - s->x[j]) / 6;
    line[2] = s->bend[j] = 0;
    for (size_t d = 0; d < 3; d++) {
      const double own = difference(s, j, d);
      s->bend[j] += own * s->y[j - 1 + d];
      for (size_t e = 0; e <= d && j + e + 1 < n; e++)
        line[e] += alpha * own * difference(s, j + e, d - e) / s->weight[j - 1 + d];
    }
  }
  gsl_matrix_view matrix =
      gsl_matrix_view_array_with_tda(s->bands, n - 2, n - 2 < 3 ? n - 2 : 3, 3);
  gsl_vector_view inner = gsl_vector_view_array(s->bend + 1, n - 2);
  if (gsl_linalg_cholesky_band_decomp(&matrix.matrix) ||
      gsl_linalg_cholesky_band_svx(&matrix.matrix, &inner.vector))
    return INFINITY;
  double squares = 0;
  for (size_t i = 0; i < n; i++) {
    const double right = i + 1 < n ? (s->bend[i + 1] - s->bend[i]) / (s->x[i + 1] - s->x[i]) : 0;
    const double left = i > 0 ? (s->bend[i] - s->bend[i - 1]) / (s->x[i] - s->x[i - 1]) : 0;
    const double residual = alpha * (right - left) / s->weight[i];
    s->value[i] = s->y[i] - residual;
    squares += s->weight[i] * residual * residual;
  }
  return isnan(squares) ? INFINITY : squares;
}

aer_smoothed aer_smoothing_spline(aer_job *job, const double *x, const double *y,
                                  const double *weight, size_t n, double discrepancy) {
  spline s = {n,
              x,
              y,
              weight,
              AER_NEW(job, double, 3 * n),
              AER_NEW(job, double, n),
              aer_copy(job, y, n, sizeof *y)};
  /* The residuals grow with alpha, from interpolation to a straight line. */
  double low = -60, high = 25;
  for (int step = 0; n > 2 && step < 24; step++) {
    aer_checkpoint(job);
    const double middle = (low + high) / 2;
    *(solve(&s, exp(middle)) <= discrepancy ? &low : &high) = middle;
  }
  if (n > 2) solve(&s, exp(low));
  double *slope = AER_NEW(job, double, n);
  for (size_t i = 0; i + 1 < n; i++) {
    const double h = x[i + 1] - x[i], chord = (s.value[i + 1] - s.value[i]) / h;
    slope[i] = chord - h * (2 * s.bend[i] + s.bend[i + 1]) / 6;
    slope[i + 1] = chord + h * (s.bend[i] + 2 * s.bend[i + 1]) / 6;
  }
  return (aer_smoothed){s.value, slope};
}
