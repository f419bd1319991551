/* What is known of the source f before any reading. */
#ifndef AER_MODEL_PRIOR_H
#define AER_MODEL_PRIOR_H

#include "base/job.h"

/* Shapes combine as bits; 0 is none. */
enum { AER_INCREASING = 1, AER_DECREASING = 2, AER_CONVEX = 4, AER_CONCAVE = 8 };

/* The shape holds on the closed stretch, so two pieces that meet share f there. */
typedef struct {
  double from, to;
  unsigned shape;
} aer_piece;

typedef struct {
  unsigned shape;
  const aer_piece *pieces;
  size_t piece_count;
  double lower, upper, max_slope, max_curvature, model_error;
} aer_prior;

aer_prior aer_prior_defaults(void);
void aer_prior_check(aer_job *job, const aer_prior *prior);

#endif
