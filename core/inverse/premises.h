/* The noise and prior on which a certificate stands: those given, those guessed in their place,
 * and what to do when no source fits them. */
#ifndef AER_INVERSE_PREMISES_H
#define AER_INVERSE_PREMISES_H

#include "bounds/admissible.h"
#include "inverse/fit.h"

typedef struct {
  aer_terms terms;
  bool guessed_curvature;
  bool yielding; /* the noise may be raised to fit, with a warning, instead of a refusal */
  aer_inverse_result *result;
} aer_premises;

void aer_label_estimated(aer_inverse_result *result, const char *what);
aer_premises aer_premises_from(const aer_survey *survey, aer_fit *fit, const aer_prior *prior,
                               aer_inverse_result *result);
/* Loosens the premises as far as chance or their being guesses allows, or fails with the readings
 * at fault. */
aer_admissible aer_premises_admit(aer_job *job, aer_premises *premises,
                                  const aer_evidence *evidence, aer_survey *survey, aer_fit *fit);

#endif
