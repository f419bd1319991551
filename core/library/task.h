/* Behind the public aer_task. */
#ifndef AER_LIBRARY_TASK_H
#define AER_LIBRARY_TASK_H

#include "aer/aer.h"
#include "forward/forward.h"
#include "inverse/inverse.h"

typedef struct aer_output {
  const char *name, *text;
  const double *values;
  size_t n;
  const struct aer_output *next;
} aer_output;

struct aer_task {
  aer_job *settings; /* holds the copies, and the first wrong setting */
  aer_job *run;      /* the latest, or NULL */
  /* The model and the grid of `inverse` serve both problems. */
  aer_inverse_problem inverse;
  aer_forward_problem forward;
  const char *method;
  const aer_output *outputs;
};

#endif
