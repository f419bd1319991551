#ifndef AER_BOUNDS_GRADIENTS_H
#define AER_BOUNDS_GRADIENTS_H

#include "bounds/corridor.h"
#include "bounds/gauge.h"
#include "numerics/curve.h"

/* Whether nothing in the prior bounds the lag of w, so that the slope must come from `pilot`. */
bool aer_gradients_need_slope(const aer_prior *prior);
/* An interval for f at every reading of w. */
aer_corridor aer_gradient_corridor(aer_job *job, const aer_survey *survey, const aer_terms *terms,
                                   const aer_curve *pilot);

#endif
