/* The request log and request ids. */
#include <fcntl.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/server.h"

static const char *text_of(const json_t *line, const char *key) {
  const char *text = json_string_value(json_object_get(line, key));
  return text ? text : "";
}

static json_int_t count_of(const json_t *line, const char *key) {
  return json_integer_value(json_object_get(line, key));
}

/* The one line with the reply's id. Every line of the log must be JSON. */
static json_t *line_of(server *aerd, const call *reply) {
  const char *id = http_header(reply, "X-Request-Id");
  char wanted[96];
  snprintf(wanted, sizeof wanted, "\"id\":\"%s\"", id);
  json_t *found = NULL;
  for (const char *at = server_await_log(aerd, wanted); *at; at += strcspn(at, "\n") + 1) {
    json_t *line = json_loadb(at, strcspn(at, "\n"), JSON_REJECT_DUPLICATES, NULL);
    assert_non_null(line);
    if (!strcmp(text_of(line, "id"), id)) {
      assert_null(found);
      found = json_incref(line);
    }
    json_decref(line);
  }
  return found;
}

static void a_request_is_one_line_of_json(void **state) {
  (void)state;
  server *aerd = server_start(NULL, NULL);
  const call *reply = http_post(aerd, "/bounds", BOUNDS_REQUEST);
  json_t *line = line_of(aerd, reply);
  assert_string_equal(text_of(line, "level"), "info");
  assert_string_equal(text_of(line, "client"), "127.0.0.1");
  assert_string_equal(text_of(line, "method"), "POST");
  assert_string_equal(text_of(line, "route"), "/bounds");
  assert_int_equal(strlen(text_of(line, "time")), strlen("2000-01-01T00:00:00.000Z"));
  assert_int_equal(count_of(line, "status"), 200);
  assert_int_equal(count_of(line, "bytes_in"), strlen(BOUNDS_REQUEST));
  assert_int_equal(count_of(line, "bytes_out"), reply->size);
  assert_true(json_number_value(json_object_get(line, "duration_ms")) > 0);
  json_decref(line);

  line = line_of(aerd, http_get(aerd, "/a%0A%22%5C%1B%FF?secret=1"));
  assert_string_equal(text_of(line, "path"), "/a\n\"\\\x1b\xEF\xBF\xBD");
  json_decref(line);

  char path[1804] = "/";
  for (char *at = path + 1; at < path + 1800;) at = stpcpy(at, "%01");
  line = line_of(aerd, http_get(aerd, path));
  assert_int_equal(strlen(text_of(line, "path")), 199);
  json_decref(line);
  assert_null(strstr(server_log(aerd), "no_token"));
  server_stop(aerd);
}

static const char *echoed_id(server *aerd, const char *id) {
  char header[128];
  snprintf(header, sizeof header, "X-Request-Id: %s", id);
  return http_header(http_send(aerd, (request){.path = "/nothing", .headers = WORDS(header)}),
                     "X-Request-Id");
}

static void only_a_well_formed_id_is_kept(void **state) {
  (void)state;
  server *aerd = server_start(NULL, NULL);
  char longest[66] = "";
  memset(longest, 'a', 64);
  for (const char *const *id = WORDS("7", "Logger_3.a:5f0c-11", longest); *id; id++)
    assert_string_equal(echoed_id(aerd, *id), *id);
  longest[64] = 'a';
  const char *previous = "";
  for (const char *const *id = WORDS("", "a b", "a\"b", "é", longest); *id; id++) {
    const char *made = echoed_id(aerd, *id);
    assert_int_equal(strspn(made, "0123456789abcdef"), 16);
    assert_int_equal(strlen(made), 16);
    assert_string_not_equal(made, previous);
    previous = made;
  }
  server_stop(aerd);
}

static void the_log_can_keep_to_errors(void **state) {
  (void)state;
  server *aerd = server_start_gated(WORDS("--log=errors", "--workers=1", "--queue=0"));
  http_get(aerd, "/nothing");
  call *held = http_begin(aerd, (request){.path = "/bounds", .body = BOUNDS_REQUEST});
  server_await_worker(aerd);
  json_t *line = line_of(aerd, http_post(aerd, "/bounds", BOUNDS_REQUEST));
  assert_string_equal(text_of(line, "level"), "error");
  assert_int_equal(count_of(line, "status"), 503);
  json_decref(line);
  assert_null(strstr(server_log(aerd), "/nothing"));
  server_open_gate(aerd);
  http_await(aerd, held);
  server_stop(aerd);
}

/* Long lines, until the service counts one as dropped. */
static void serve_until_lines_drop(int errors) {
  server *aerd = server_start_logging_to(errors);
  char path[602] = "/";
  for (char *at = path + 1; at < path + 600;) at = stpcpy(at, "%01");
  while (metric_value(http_get(aerd, "/metrics"), "aerd_log_dropped_lines_total") == 0) {
    call *batch[20];
    for (size_t i = 0; i < 20; i++) batch[i] = http_begin(aerd, (request){.path = path});
    for (size_t i = 0; i < 20; i++) assert_int_equal(http_await(aerd, batch[i])->status, 404);
  }
  server_stop(aerd);
}

static void a_blocked_or_closed_pipe_stalls_neither_requests_nor_shutdown(void **state) {
  (void)state;
  int ends[2];
  assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
  serve_until_lines_drop(ends[1]);
  close(ends[0]);
  serve_until_lines_drop(ends[1]);
  close(ends[1]);
}

/* No request is sent, and the service is stopped at once. */
static void listening_beyond_loopback_without_a_token_warns(void **state) {
  (void)state;
  server *aerd = server_start(WORDS("--host=0.0.0.0"), NULL);
  assert_contains(server_await_log(aerd, "no_token"), "AERD_TOKEN");
  server_stop(aerd);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_request_is_one_line_of_json),
      cmocka_unit_test(only_a_well_formed_id_is_kept),
      cmocka_unit_test(the_log_can_keep_to_errors),
      cmocka_unit_test(a_blocked_or_closed_pipe_stalls_neither_requests_nor_shutdown),
      cmocka_unit_test(listening_beyond_loopback_without_a_token_warns),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
