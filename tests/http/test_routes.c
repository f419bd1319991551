#include <stdlib.h>
#include <string.h>

#include "support/server.h"

static int start(void **state) {
  *state = server_start(NULL, NULL);
  return 0;
}

static int stop(void **state) {
  server_stop(*state);
  return 0;
}

static void listens_on_loopback(void **state) {
  server *aerd = *state;
  assert_contains(aerd->url, "http://127.0.0.1:");
  assert_string_equal(http_get(aerd, "/healthz")->body, "{\"status\":\"ok\"}\n");
}

static void serves_its_description(void **state) {
  char *file = read_file(AERD_ROOT "/openapi.yaml");
  const call *reply = http_get(*state, "/openapi.yaml");
  assert_string_equal(reply->body, file);
  assert_string_equal(http_header(reply, "Content-Type"), "application/yaml");

  reply = http_send(*state, (request){"HEAD", .path = "/openapi.yaml"});
  assert_int_equal(reply->status, 200);
  assert_int_equal(strtoul(http_header(reply, "Content-Length"), NULL, 10), strlen(file));
  free(file);
}

static void computes_as_the_command_line_does(void **state) {
  char *invert = read_file(AERD_ROOT "/examples/invert.json");
  const struct {
    const char *path, *body, *field;
  } cases[] = {{"/forward", FORWARD_REQUEST, "\"front\""},
               {"/invert", invert, "\"delta1\""},
               {"/bounds", BOUNDS_REQUEST, "\"witness\""}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    const call *reply = http_post(*state, cases[i].path, cases[i].body);
    assert_contains(reply->body, cases[i].field);
    assert_int_equal(reply->status, 200);
    assert_string_equal(http_header(reply, "Content-Type"), "application/json");
    outcome run = run_aerd(WORDS(cases[i].path + 1, "-"), cases[i].body, NULL);
    assert_int_equal(run.status, 0);
    assert_contains(run.output, reply->body);
    outcome_free(&run);
  }
  free(invert);
}

static void refuses_with_problems(void **state) {
  assert_problem(http_post(*state, "/invert", "{"), 400, "detail");
  assert_problem(http_post(*state, "/invert", ""), 400, "detail");
  assert_problem(http_post(*state, "/invert", "{}"), 422, "pointer");
  assert_problem(http_get(*state, "/nothing"), 404, "/nothing");
  assert_problem(http_get(*state, "/healthz%00x"), 404, "/healthz%00x");
  assert_problem(http_get(*state, "/a%22b"), 404, "/a\\\"b");
  const call *reply = http_get(*state, "/invert");
  assert_problem(reply, 405, "takes POST");
  assert_string_equal(http_header(reply, "Allow"), "POST");
  assert_string_equal(http_header(http_post(*state, "/healthz", "x"), "Allow"), "GET, HEAD");
}

static void keeps_the_connection_alive(void **state) {
  assert_int_equal(http_get(*state, "/healthz")->new_connections, 1);
  assert_int_equal(http_post(*state, "/forward", FORWARD_REQUEST)->new_connections, 0);
  assert_int_equal(http_post(*state, "/nothing", "{}")->new_connections, 0);
  assert_int_equal(http_send(*state, (request){"HEAD", .path = "/healthz"})->new_connections, 0);
  assert_int_equal(http_get(*state, "/healthz")->new_connections, 0);
}

static void gives_each_client_its_own_reply(void **state) {
  const request kinds[] = {{.path = "/forward", .body = FORWARD_REQUEST},
                           {.path = "/bounds", .body = BOUNDS_REQUEST}};
  const call *alone[] = {http_send(*state, kinds[0]), http_send(*state, kinds[1])};
  call *crowd[64];
  for (size_t i = 0; i < 64; i++) crowd[i] = http_begin(*state, kinds[i % 2]);
  for (size_t i = 0; i < 64; i++) {
    assert_int_equal(http_await(*state, crowd[i])->status, 200);
    assert_string_equal(crowd[i]->body, alone[i % 2]->body);
  }
}

static void caps_the_body(void **state) {
  (void)state;
  enum { LIMIT = 256 << 10, FAR_PAST = 4 << 20 };
  static char padded[FAR_PAST];
  snprintf(padded, sizeof padded, "%-*s", FAR_PAST - 1, FORWARD_REQUEST);
  server *aerd = server_start(NULL, WORDS("AERD_MAX_BODY=256K"));
  const char *const *framings[] = {WORDS("Expect:"), WORDS("Expect: 100-continue"),
                                   WORDS("Expect:", "Transfer-Encoding: chunked")};
  for (size_t i = 0; i < 3; i++) {
    request post = {"POST", "/forward", padded, LIMIT, framings[i]};
    assert_int_equal(http_send(aerd, post)->status, 200);
    post.size = LIMIT + 1;
    assert_problem(http_send(aerd, post), 413, "262144 bytes");
    post.size = FAR_PAST;
    const call *reply = http_send(aerd, post);
    assert_problem(reply, 413, "--max-body");
    if (i == 1) assert_int_equal(reply->uploaded, 0);
  }
  server_stop(aerd);
}

#define SERVED(test) cmocka_unit_test_setup_teardown(test, start, stop)

int main(void) {
  const struct CMUnitTest tests[] = {
      SERVED(listens_on_loopback),
      SERVED(serves_its_description),
      SERVED(computes_as_the_command_line_does),
      SERVED(refuses_with_problems),
      SERVED(keeps_the_connection_alive),
      SERVED(gives_each_client_its_own_reply),
      cmocka_unit_test(caps_the_body),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
