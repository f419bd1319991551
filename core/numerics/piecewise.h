/* A function on [0, 1] as a Chebyshev series on each of several pieces. */
#ifndef AER_NUMERICS_PIECEWISE_H
#define AER_NUMERICS_PIECEWISE_H

#include "base/job.h"

/* On piece i, with y running from -1 at edges[i] to 1 at edges[i + 1], the function is the sum of
 * coefficients[i * terms + j] T_j(y). */
typedef struct {
  size_t count, terms;
  const double *edges; /* count + 1, rising from 0 to 1 */
  double *coefficients;
} aer_piecewise;

/* The sum of c[j] T_j(y). */
static inline double aer_chebyshev_sum(const double *c, size_t terms, double y) {
  double next = 0, after = 0;
  for (size_t j = terms - 1; j > 0; j--) {
    const double here = (c[j] - after) + 2 * y * next;
    after = next;
    next = here;
  }
  return (c[0] - after) + y * next;
}

/* The piece that holds s; an edge belongs to the piece on its right. */
size_t aer_piecewise_piece(const aer_piecewise *function, double s);
double aer_piecewise_value(const aer_piecewise *function, double s);
/* Several times as fast as one value at a time if neighbours in s share a piece. */
void aer_piecewise_values(const aer_piecewise *function, size_t n, const double *s, double *values);

/* Straight lines through count + 1 values. Keeps `edges`. */
aer_piecewise aer_piecewise_linear(aer_job *job, size_t count, const double *edges,
                                   const double *values);
/* The integral from 0. */
aer_piecewise aer_piecewise_integral(aer_job *job, const aer_piecewise *function);
aer_piecewise aer_piecewise_derivative(aer_job *job, const aer_piecewise *function);
/* Replaces the function by (function - shift) / unit. */
void aer_piecewise_rescale(aer_piecewise *function, double shift, double unit);
/* Drops the last terms while they are at most `negligible` on every piece. */
void aer_piecewise_trim(aer_piecewise *function, double negligible);
/* An upper bound of |function - shift|, close to its largest value. */
double aer_piecewise_size(const aer_piecewise *function, double shift);
/* The points where the function changes sign, in order; *count receives their number. */
const double *aer_piecewise_crossings(aer_job *job, const aer_piecewise *function, size_t *count);
/* Where it equals `goal`, which lies between its values at `from` and `to`. */
double aer_piecewise_reach(const aer_piecewise *function, double goal, double from, double to);

#endif
