#include "numerics/curve.h"

#include <gsl/gsl_interp.h>

size_t aer_cell_of(const double *x, size_t n, double at) {
  return gsl_interp_bsearch(x, at, 0, n - 1);
}

aer_curve aer_curve_through(aer_job *job, const double *x, const double *y, size_t n) {
  const aer_curve curve = {n - 1, x, aer_alloc(job, n - 1, sizeof *curve.power)};
  for (size_t i = 0; i + 1 < n; i++) {
    curve.power[i][0] = y[i];
    curve.power[i][1] = x[i + 1] > x[i] ? (y[i + 1] - y[i]) / (x[i + 1] - x[i]) : 0;
  }
  return curve;
}

double aer_curve_at(const aer_curve *curve, double x) {
  const size_t cell = aer_cell_of(curve->x, curve->cells + 1, x);
  const double *p = curve->power[cell], d = x - curve->x[cell];
  return p[0] + d * (p[1] + d * (p[2] + d * p[3]));
}

static double cell_integral(const aer_curve *curve, size_t cell, double to) {
  const double *p = curve->power[cell], d = to - curve->x[cell];
  return d * (p[0] + d * (p[1] / 2 + d * (p[2] / 3 + d * p[3] / 4)));
}

double aer_curve_integral(const aer_curve *curve, double from, double to) {
  const size_t first = aer_cell_of(curve->x, curve->cells + 1, from);
  const size_t last = aer_cell_of(curve->x, curve->cells + 1, to);
  double sum = cell_integral(curve, last, to) - cell_integral(curve, first, from);
  for (size_t cell = first; cell < last; cell++)
    sum += cell_integral(curve, cell, curve->x[cell + 1]);
  return sum;
}
