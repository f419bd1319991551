/* F as a quartic B-spline on equal cells of [0, 1], so that f is a cubic spline and every
 * reading touches five neighbouring coefficients. */
#ifndef AER_INVERSE_SPLINE_H
#define AER_INVERSE_SPLINE_H

#include "model/prior.h"
#include "numerics/curve.h"

enum { AER_SPLINE_EXTRA = 4 }; /* coefficients beyond the number of cells */

/* The row for the sum over d of mix[d] times the d-th derivative of F at x. */
aer_row aer_spline_row(size_t cells, double x, const double mix[AER_ROW_WIDTH]);
aer_curve aer_spline_source(aer_job *job, size_t cells, const double *coefficient);
/* Rows under which f obeys the prior everywhere, with room for `spare` more. */
aer_rows aer_spline_prior_rows(aer_job *job, size_t cells, const aer_prior *prior, size_t spare);

#endif
