#ifndef AER_FORWARD_NUMERICAL_H
#define AER_FORWARD_NUMERICAL_H

#include "forward/scaled.h"

/* Solves to `tolerance`, the largest error in v, and returns a slice on the output grid for each of
 * `count` times, which may come in any order. `start` is the initial profile. A slice whose `error`
 * exceeds the tolerance ran out of budget; fails if it cannot reach a time at all. */
aer_slice *aer_numerical_slices(aer_job *job, const aer_scaled *scaled, const aer_piecewise *start,
                                const double *times, size_t count, double tolerance);

#endif
