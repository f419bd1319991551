/* Bounds that hold between the points of a corridor. */
#ifndef AER_BOUNDS_ENVELOPE_H
#define AER_BOUNDS_ENVELOPE_H

#include "bounds/corridor.h"
#include "inverse/inverse.h"

typedef struct {
  const aer_corridor *corridor;
  const aer_prior *prior;
} aer_envelope;

void aer_envelope_at(aer_job *job, const aer_envelope *envelope, const double *x, size_t n,
                     double *lower, double *upper);
/* Bounds of the integral of f. */
aer_range aer_envelope_integral(aer_job *job, const aer_envelope *envelope, double from, double to);
/* Bounds of the integral of f over each cell of the corridor. */
aer_range *aer_envelope_cell_integrals(aer_job *job, const aer_envelope *envelope);
/* Bounds of f on the whole domain. */
aer_range aer_envelope_extremes(aer_job *job, const aer_envelope *envelope);
/* The stretches on which the envelope excludes 0. */
aer_stretch *aer_envelope_signs(aer_job *job, const aer_envelope *envelope, size_t *count);

#endif
