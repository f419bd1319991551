/* Signs that the readings do not come from one settled profile with the stated noise. */
#ifndef AER_INVERSE_DOUBTS_H
#define AER_INVERSE_DOUBTS_H

#include "inverse/fit.h"

/* Each warns, and says whether it did. */
bool aer_doubt_settled(aer_job *job, const aer_survey *survey);
bool aer_doubt_one_source(aer_job *job, const aer_survey *survey);
/* Also gives the root mean square of the fit's residuals, in standard deviations. */
bool aer_doubt_residuals(aer_job *job, aer_survey *survey, const aer_fit *fit, double *residual);

#endif
