/* Small requests that between them reach every method. */
#ifndef TESTS_API_SAMPLES_H
#define TESTS_API_SAMPLES_H

#include "api/api.h"

typedef struct {
  api_operation operation;
  const char *body; /* with ' for " */
} sample;

extern const sample samples[];
extern const size_t sample_count;

#endif
