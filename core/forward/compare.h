/* Measures an asymptotic solution against the numerical one. */
#ifndef AER_FORWARD_COMPARE_H
#define AER_FORWARD_COMPARE_H

#include "forward/asymptotic.h"

enum { AER_MOST_COMPARED_TIMES = 200 };

typedef struct {
  const aer_asymptotic *asymptotic;
  bool classic; /* measure the paper's U0 instead of the composite solution */
  const aer_piecewise *start;
  double tolerance; /* in v: the numerical solution is at least this good */
  double mu;        /* the caller's */
} aer_contest;

/* Fills the result's `comparisons` and `overall`. */
void aer_compare(aer_job *job, const aer_contest *contest, aer_forward_result *result);

#endif
