/* Fails each allocation of a request in turn. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "tests/api/support/replies.h"
#include "tests/api/support/samples.h"

/* The plain build replaces malloc for every library. The sanitizers own it, so there the linker
 * wraps the calls of our own code, and they look for leaks. */
#ifdef AER_SANITIZE
#define OURS(name) __asm__("__wrap_" name)
#define REAL(name) __asm__("__real_" name)
#else
#define OURS(name) __asm__(name) __attribute__((visibility("default")))
#define REAL(name) __asm__("__libc_" name)
#endif
void *real_malloc(size_t size) REAL("malloc");
void *real_calloc(size_t count, size_t size) REAL("calloc");
void *real_realloc(void *old, size_t size) REAL("realloc");
void *failing_malloc(size_t size) OURS("malloc");
void *failing_calloc(size_t count, size_t size) OURS("calloc");
void *failing_realloc(void *old, size_t size) OURS("realloc");

static long countdown; /* the allocation that takes it to 0 fails */

static bool fails(void) {
  if (countdown == 0 || --countdown > 0) return false;
  errno = ENOMEM;
  return true;
}

void *failing_malloc(size_t size) { return fails() ? NULL : real_malloc(size); }
void *failing_calloc(size_t count, size_t size) {
  return fails() ? NULL : real_calloc(count, size);
}
void *failing_realloc(void *old, size_t size) { return fails() ? NULL : real_realloc(old, size); }

static bool same(api_reply one, api_reply other) {
  return one.size == other.size && memcmp(one.body, other.body, one.size) == 0;
}

static void each_failure_gives_503_or_the_whole_answer(aer_job *job) {
  for (const sample *one = samples; one < samples + sample_count; one++) {
    const api_request request = {one->operation,
                                 one->operation == API_READINGS ? API_CSV : API_JSON,
                                 with_quotes(job, one->body), .size = strlen(one->body)};
    const api_reply whole = api_handle(&request);
    assert_int_equal(whole.status, 200);
    long refusals = 0;
    /* Past the first thousand, the solvers repeat themselves. */
    for (long nth = 1;; nth += 1 + nth / 1000 * (nth / 50)) {
      countdown = nth;
      const api_reply reply = api_handle(&request);
      const bool reached = countdown == 0;
      countdown = 0;
      refusals += reply.status == 503;
      if (reply.status != 503 && !same(reply, whole))
        fail_msg("Allocation %ld of %s\ngave %.*s", nth, request.body, (int)reply.size, reply.body);
      free(reply.body);
      if (!reached) break;
    }
    assert_true(refusals > 1);
    free(whole.body);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {job_test(each_failure_gives_503_or_the_whole_answer)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
