#ifndef AER_INVERSE_INTERVALS_H
#define AER_INVERSE_INTERVALS_H

#include "inverse/inverse.h"

/* The certificate for plain intervals of f, without a model. */
aer_inverse_result aer_certify_intervals(aer_job *job, const aer_inverse_problem *problem);

#endif
