/* A piecewise cubic: the form of every estimate of the source. */
#ifndef AER_NUMERICS_CURVE_H
#define AER_NUMERICS_CURVE_H

#include "base/job.h"

typedef struct {
  size_t cells;
  const double *x;    /* cells + 1 rising breaks */
  double (*power)[4]; /* on a cell, the coefficients of the powers of x - x[cell] */
} aer_curve;

/* The cell of n >= 2 rising breaks that holds `at`; the end cells reach outwards. */
size_t aer_cell_of(const double *x, size_t n, double at);

/* Straight lines through n >= 2 rising points. Keeps `x`. */
aer_curve aer_curve_through(aer_job *job, const double *x, const double *y, size_t n);
double aer_curve_at(const aer_curve *curve, double x);
double aer_curve_integral(const aer_curve *curve, double from, double to);

#endif
