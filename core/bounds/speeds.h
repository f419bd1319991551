/* Under bounded noise, all the readings of a side and a corridor for f fix its c, and with it the
 * speed a at every reading, far better than that reading's own u does. */
#ifndef AER_BOUNDS_SPEEDS_H
#define AER_BOUNDS_SPEEDS_H

#include "bounds/corridor.h"
#include "bounds/gauge.h"

typedef struct aer_speeds aer_speeds;

/* NULL if the corridor leaves f unbounded somewhere, or the readings of u contradict it. */
const aer_speeds *aer_speeds_from(aer_job *job, const aer_survey *survey, const aer_terms *terms,
                                  const aer_corridor *corridor);
aer_range aer_speed_at(const aer_speeds *speeds, const aer_reading *reading);

#endif
