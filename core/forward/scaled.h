/* The forward problem without its units, as every method sees it:
 *
 *   v_t + drift v_s = mu v_ss + k v v_s - f(s)  on [0, 1],  with |v| up to about 1.
 *
 * Whenever a front is possible, k = 1 and drift = 0. If k is 0, or so weak that the drift outruns
 * it everywhere, drift is 1 or -1 and 0 <= k < 1. With neither, mu = 1. */
#ifndef AER_FORWARD_SCALED_H
#define AER_FORWARD_SCALED_H

#include "forward/forward.h"
#include "model/given.h"

/* x = from + (to - from) s,  u = shift + value v,  and the caller's time is `time` times ours. */
typedef struct {
  double from, to;
  double shift, value; /* value is negative if k is */
  double time;
} aer_units;

typedef enum { AER_START_FORMED, AER_START_TANH, AER_START_GIVEN } aer_start_kind;

typedef struct {
  aer_start_kind kind;
  double front;      /* NaN if given */
  double width;      /* NaN unless tanh */
  aer_given profile; /* empty if formed: that profile is each method's own */
} aer_start;

typedef struct {
  aer_units units;
  double mu, k, drift;
  double left, right; /* v at the ends */
  aer_given source;   /* f, which removes v whatever source_adds was */
  aer_piecewise load; /* F, the integral of f from 0 */
  aer_start start;
  double tolerance; /* the caller's: relative to the largest |u|, not |v| */
  size_t points, time_count;
  const double *x, *s; /* the output grid, in any order */
  const double *times; /* in any order */
  double last_time;
} aer_scaled;

/* What a method fills for each time: aer_profile in scaled terms. */
typedef struct {
  double *v, *slope; /* on the output grid */
  aer_front front;
  aer_forward_method method;
  int order;
  double error; /* the estimated largest error in v; NaN if there is none */
} aer_slice;

/* The problem must have a domain and checked settings. Checks the source, profile and grid. */
aer_scaled aer_scale(aer_job *job, const aer_forward_problem *problem);
/* Room for the grid, no front and no error estimate. */
aer_slice aer_slice_create(aer_job *job, const aer_scaled *scaled);
/* The largest |u| over |units.value|, at the ends and in v on the grid unless that is NULL. It is
 * what tolerances are relative to, and never below 1e-3, so that a solution may decay to nothing.
 */
double aer_largest(const aer_scaled *scaled, const double *v);
/* Converts the slice's arrays in place. Fails rather than return a value that is not finite. */
aer_profile aer_unscale(aer_job *job, const aer_scaled *scaled, const aer_slice *slice);
/* The caller's x at s. */
double aer_position(const aer_units *units, double s);

#endif
