/* The asymptotic method: the composite solution of some order, and an estimate of its error. */
#ifndef AER_FORWARD_ASYMPTOTIC_H
#define AER_FORWARD_ASYMPTOTIC_H

#include "forward/transient.h"

typedef struct {
  aer_series series;
  aer_composite composite;
  aer_transient transient;
} aer_asymptotic;

/* Takes the best order for AER_NO_ORDER, and lowers one that is not supported, with a warning. */
const aer_asymptotic *aer_asymptotic_prepare(aer_job *job, const aer_classic *classic, int order);
/* The estimated largest error in v. Always finite. */
double aer_asymptotic_error(const aer_asymptotic *asymptotic, double time);
aer_slice aer_asymptotic_slice(aer_job *job, const aer_asymptotic *asymptotic, double time);
/* `mu` is the caller's. */
const aer_first_terms *aer_asymptotic_terms(aer_job *job, const aer_series *series, double mu);

#endif
