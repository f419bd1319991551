/* A function that the caller gave on the domain, as pieces on [0, 1] with the caller's values. */
#ifndef AER_MODEL_GIVEN_H
#define AER_MODEL_GIVEN_H

#include "model/model.h"
#include "numerics/piecewise.h"

typedef struct {
  aer_piecewise function;
  bool rough; /* it has kinks, jumps or a singular end */
} aer_given;

/* Both check their input, and fail under `field`, such as /source. The model needs its domain. */
aer_given aer_given_expression(aer_job *job, const aer_model *model, const char *text,
                               const char *field);
/* `value_name` is the request's name for the table's y. */
aer_given aer_given_table(aer_job *job, const aer_model *model, const aer_table *table,
                          const char *field, const char *value_name);

#endif
