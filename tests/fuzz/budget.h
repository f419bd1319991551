/* What the fuzz targets share. */
#ifndef TESTS_FUZZ_BUDGET_H
#define TESTS_FUZZ_BUDGET_H

#include <stdint.h>

#include "api/api.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* A request with small limits, and a fresh budget of checkpoints. */
api_request fuzz_request(api_operation operation, const void *bytes, size_t size);
/* Aborts unless the reply is a success or a 4xx, in valid JSON. Frees it, and gives its status. */
int fuzz_check(api_reply reply);

#endif
