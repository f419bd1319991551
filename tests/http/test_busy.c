/* Overload, deadlines and shutdown, with the one worker held at the gate. */
#include <signal.h>

#include "support/server.h"

static const request forward = {.path = "/forward", .body = FORWARD_REQUEST};

typedef struct {
  call *running, *waiting, *refused;
} backlog;

/* Fills a service of one worker and one place in the queue. */
static backlog fill(server *aerd) {
  call *running = http_begin(aerd, forward);
  server_await_worker(aerd);
  call *one = http_begin(aerd, forward), *other = http_begin(aerd, forward);
  call *refused = http_await_either(aerd, one, other);
  return (backlog){running, refused == one ? other : one, refused};
}

static void assert_both_finish(server *aerd, backlog calls) {
  server_open_gate(aerd);
  server_open_gate(aerd);
  assert_int_equal(http_await(aerd, calls.running)->status, 200);
  assert_int_equal(http_await(aerd, calls.waiting)->status, 200);
}

static void a_full_queue_refuses_and_recovers(void **state) {
  (void)state;
  server *aerd = server_start_gated(WORDS("--workers=1", "--queue=1"));
  backlog calls = fill(aerd);
  assert_problem(calls.refused, 503, "queue is full");
  assert_string_equal(http_header(calls.refused, "Retry-After"), "1");
  assert_int_equal(http_get(aerd, "/healthz")->status, 200);
  assert_both_finish(aerd, calls);
  server_open_gate(aerd);
  assert_int_equal(http_send(aerd, forward)->status, 200);
  server_stop(aerd);
}

static void a_lone_client_never_finds_its_own_request_in_the_way(void **state) {
  (void)state;
  server *aerd = server_start(WORDS("--workers=1", "--queue=0"), NULL);
  for (int i = 0; i < 200; i++) assert_int_equal(http_post(aerd, "/invert", "{")->status, 400);
  server_stop(aerd);
}

static void sigterm_finishes_accepted_work(void **state) {
  (void)state;
  server *aerd = server_start_gated(WORDS("--workers=1", "--queue=1"));
  backlog calls = fill(aerd);
  kill(aerd->process, SIGTERM);
  const call *late = NULL;
  do late = http_get(aerd, "/openapi.yaml");
  while (late->status == 200);
  assert_problem(late, 503, "shutting down");
  assert_int_equal(http_get(aerd, "/healthz")->status, 200);
  assert_both_finish(aerd, calls);
  assert_int_equal(server_end(aerd, 0), 0);
}

static void shutdown_cancels_what_outlasts_its_timeout(void **state) {
  (void)state;
  server *aerd = server_start_gated(WORDS("--workers=1", "--queue=1", "--shutdown-timeout=0"));
  backlog calls = fill(aerd);
  kill(aerd->process, SIGINT);
  assert_problem(http_await(aerd, calls.running), 503, "shutting down");
  assert_problem(http_await(aerd, calls.waiting), 503, "shutting down");
  assert_int_equal(server_end(aerd, 0), 0);
}

static void the_deadline_frees_the_worker(void **state) {
  (void)state;
  server *aerd = server_start_gated(WORDS("--workers=1", "--queue=0", "--compute-timeout=1"));
  assert_problem(http_send(aerd, forward), 422, "--compute-timeout");
  server_open_gate(aerd);
  assert_int_equal(http_post(aerd, "/invert", "{")->status, 400);
  server_stop(aerd);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_full_queue_refuses_and_recovers),
      cmocka_unit_test(a_lone_client_never_finds_its_own_request_in_the_way),
      cmocka_unit_test(sigterm_finishes_accepted_work),
      cmocka_unit_test(shutdown_cancels_what_outlasts_its_timeout),
      cmocka_unit_test(the_deadline_frees_the_worker),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
