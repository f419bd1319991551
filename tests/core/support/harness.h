/* cmocka, and tests that run inside a job. */
#ifndef TESTS_CORE_HARNESS_H
#define TESTS_CORE_HARNESS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/job.h"

typedef struct {
  void (*body)(aer_job *job);
} job_test_body;
void run_job_test(void **state);
/* A table entry for `void name(aer_job *)`. It fails if the job does. */
#define job_test(name)                                         \
  {                                                            \
#name, run_job_test, NULL, NULL, &(job_test_body) { name } \
  }

void check_between(double value, double low, double high, const char *text, const char *file,
                   int line);
#define assert_between(value, low, high) check_between(value, low, high, #value, __FILE__, __LINE__)
#define assert_near(value, expected, tolerance) \
  assert_between(value, (expected) - (tolerance), (expected) + (tolerance))

/* How many cases a property test tries: AER_DRAWS, if that is set. */
size_t draws_or(size_t usual);
/* Seeded draws that are the same on every machine. */
double draw_uniform(uint64_t *seed, double low, double high);
double draw_normal(uint64_t *seed);

#endif
