/* Any text as a formula. */
#include "model/expression.h"

#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/budget.h"

static void evaluate(aer_job *job, void *text) {
  aer_expression *expression = aer_expression_parse(job, text, "/source");
  static const double places[] = {-1e300, -1, 0, 0.5, 1e300};
  for (size_t i = 0; i < sizeof places / sizeof *places; i++)
    aer_expression_value(expression, places[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  char *text = strndup((const char *)bytes, size);
  aer_job *job = aer_job_create();
  const aer_status status = aer_job_run(job, evaluate, text);
  if (status != AER_OK && status != AER_INVALID && status != AER_TOO_LARGE) abort();
  aer_job_free(job);
  free(text);
  return 0;
}
