#ifndef AER_NUMERICS_SMOOTHING_SPLINE_H
#define AER_NUMERICS_SMOOTHING_SPLINE_H

#include "base/job.h"

typedef struct {
  double *value, *slope;
} aer_smoothed;

/* The natural cubic spline of least bending whose weighted squared residuals sum to `discrepancy`,
 * at its n >= 2 rising knots. */
aer_smoothed aer_smoothing_spline(aer_job *job, const double *x, const double *y,
                                  const double *weight, size_t n, double discrepancy);

#endif
