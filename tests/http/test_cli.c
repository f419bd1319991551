#include <string.h>

#include "support/server.h"

static void exits_with_a_status_and_a_reason(void **state) {
  (void)state;
  const char *example = AERD_ROOT "/examples/invert.json", *sheet = AERD_ROOT "/examples/river.csv";
  const struct {
    const char *const *arguments;
    int status;
    const char *says, *input, *variable;
  } cases[] = {
      {WORDS("--version"), 0, .says = "aerd " AERD_VERSION},
      {WORDS("serve", "--help"), 0, .says = "AERD_PORT, default 8080"},
      {WORDS("invert", example), 0, .says = "\"delta1\""},
      {WORDS("invert", sheet, "--mu", "20", "--k=0", "--drift=.4", "--source_adds=true"), 0,
       .says = "delta1"},
      {WORDS("readings", "-", "--u-column", "b", "--format=csv"), 0, ",0,2,",
       .input = "x,a,b\n0,1,2"},
      {WORDS("invert", sheet), 1, .says = "--mu"},
      {WORDS("invert", example, "--max-readings=20"), 1, .says = "the limit is 20"},
      {WORDS("invert", "-"), 1, "\"detail\"", .input = "{"},
      {WORDS("invert", "--max-body=1K", "/dev/zero"), 1, .says = "larger than 1024 bytes"},
      {WORDS("invert", example), 1, "--max-body", .variable = "AERD_MAX_BODY=10"},
      {WORDS("invert", example, "--max-body", "1M"), 0, "delta1", .variable = "AERD_MAX_BODY=bad"},
      {WORDS("invert", example), 0, "delta1", .variable = "AERD_PORT=not-for-this-command"},
      {WORDS(NULL), 2, .says = "name a command"},
      {WORDS("revert"), 2, .says = "unknown command 'revert'"},
      {WORDS("invert"), 2, .says = "name the request's file"},
      {WORDS("invert", "a", "b"), 2, .says = "unexpected argument 'b'"},
      {WORDS("invert", AERD_ROOT "/absent.json"), 2, .says = "absent.json: No such file"},
      {WORDS("invert", AERD_ROOT), 2, .says = "Is a directory"},
      {WORDS("serve", "--prot=1"), 2, .says = "unknown option '--prot'"},
      {WORDS("serve", "--port"), 2, .says = "--port needs a value"},
      {WORDS("serve", "--port", "65536"), 2, .says = "from 0 to 65535"},
      {WORDS("serve", "--workers", "-1"), 2, .says = "--workers must be"},
      {WORDS("serve", "--max-body", "99999999999999G"), 2, .says = "--max-body must be"},
      {WORDS("serve"), 2, "AERD_PORT must be", .variable = "AERD_PORT=80x"},
  };
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    outcome run = run_aerd(cases[i].arguments, cases[i].input, WORDS(cases[i].variable));
    assert_contains(cases[i].status ? run.errors : run.output, cases[i].says);
    assert_string_equal(cases[i].status ? run.output : run.errors, "");
    assert_int_equal(run.status, cases[i].status);
    outcome_free(&run);
  }
}

static void reports_a_taken_port(void **state) {
  (void)state;
  server *first = server_start(NULL, NULL);
  outcome second = run_aerd(WORDS("serve", "--port", strrchr(first->url, ':') + 1), NULL, NULL);
  assert_int_equal(second.status, 3);
  assert_contains(second.errors, "already in use");
  outcome_free(&second);
  server_stop(first);
}

static void health_tells_a_ready_service_from_none(void **state) {
  (void)state;
  server *aerd = server_start(NULL, WORDS("AERD_TOKEN=secret"));
  char port[32];
  snprintf(port, sizeof port, "AERD_PORT=%s", strrchr(aerd->url, ':') + 1);
  for (int status = 0; status < 2; status++) {
    outcome probe = run_aerd(WORDS("health"), NULL, WORDS(port, "AERD_HOST=0.0.0.0"));
    assert_int_equal(probe.status, status);
    outcome_free(&probe);
    if (status == 0) server_stop(aerd);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(exits_with_a_status_and_a_reason),
      cmocka_unit_test(health_tells_a_ready_service_from_none),
      cmocka_unit_test(reports_a_taken_port),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
