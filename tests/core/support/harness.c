#include "support/harness.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>

static void call(aer_job *job, void *test) { ((job_test_body *)test)->body(job); }

void run_job_test(void **state) {
  aer_job *job = aer_job_create();
  assert_non_null(job);
  if (aer_job_run(job, call, *state) != AER_OK)
    fail_msg("%s: %s", aer_job_error(job)->field, aer_job_error(job)->detail);
  aer_job_free(job);
}

void check_between(double value, double low, double high, const char *text, const char *file,
                   int line) {
  if (value >= low && value <= high) return;
  print_error("%s is %.12g, outside [%.12g, %.12g]\n", text, value, low, high);
  _fail(file, line);
}

double draw_uniform(uint64_t *seed, double low, double high) {
  /* Knuth's 64-bit linear congruence; only its upper bits are used. */
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return low + (high - low) * ((double)(*seed >> 12U) + 0.5) * 0x1p-52;
}

double draw_normal(uint64_t *seed) { return gsl_cdf_ugaussian_Pinv(draw_uniform(seed, 0, 1)); }

size_t draws_or(size_t usual) {
  const char *text = getenv("AER_DRAWS");
  return text ? strtoul(text, NULL, 10) : usual;
}
