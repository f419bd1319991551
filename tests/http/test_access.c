/* Tokens, CORS, and the defences against other people's web pages. */
#include <stdlib.h>
#include <string.h>

#include "support/server.h"

#define FULL "full-0123456789abcdef"
#define READ_ONLY "read-0123456789abcdef"
#define BEARER "Authorization: Bearer "
#define BROWSER "User-Agent: Mozilla/5.0"

/* What a read, a computation and a write get with these headers. */
typedef struct {
  const char *const *headers;
  long read, compute, write;
} verdict;

/* A write that is let in finds no such site. */
enum { LET_IN = 404 };

static void assert_verdicts(server *aerd, const verdict *cases, size_t count) {
  for (const verdict *row = cases; row < cases + count; row++) {
    long read = http_send(aerd, (request){"GET", "/sites", .headers = row->headers})->status;
    long compute =
        http_send(aerd, (request){"POST", "/bounds", BOUNDS_REQUEST, 0, row->headers})->status;
    long write = http_send(aerd, (request){"DELETE", "/sites/a", .headers = row->headers})->status;
    if (read != row->read || compute != row->compute || write != row->write)
      fail_msg("Case %td got %ld, %ld, %ld", row - cases, read, compute, write);
  }
}
#define ASSERT_VERDICTS(aerd, ...)                \
  assert_verdicts(aerd, (verdict[]){__VA_ARGS__}, \
                  sizeof((verdict[]){__VA_ARGS__}) / sizeof(verdict))

static void tokens_guard_all_but_probes_and_static_files(void **state) {
  (void)state;
  char *folder = scratch_create(), *file = scratch_write(folder, "token", READ_ONLY "\r\n");
  server *aerd = server_start(WORDS("--read-token-file", file), WORDS("AERD_TOKEN=" FULL));
  char too_long[1024];
  snprintf(too_long, sizeof too_long, BEARER FULL "%0900d", 0);
  ASSERT_VERDICTS(
      aerd, {WORDS(BEARER FULL), 200, 200, LET_IN},
      {WORDS("authorization: bearer  " FULL), 200, 200, LET_IN},
      {WORDS(BEARER READ_ONLY), 200, 200, 403}, {NULL, 401, 401, 401},
      {WORDS(BEARER), 401, 401, 401}, {WORDS(BEARER "full-"), 401, 401, 401},
      {WORDS(BEARER FULL "0"), 401, 401, 401},
      {WORDS(BEARER "FULL-0123456789abcdef"), 401, 401, 401},
      {WORDS("Authorization: Basic " FULL), 401, 401, 401}, {WORDS(too_long), 401, 401, 401},
      {WORDS(BEARER FULL, "Host: a.example", "Origin: http://a.example"), 200, 200, LET_IN});
  for (const char *const *path = WORDS("/healthz", "/readyz", "/", "/assets/chart.min.js"); *path;
       path++)
    assert_int_equal(http_get(aerd, *path)->status, 200);
  const call *refusal = http_get(aerd, "/metrics?token=" FULL);
  assert_problem(refusal, 401, "Authorization: Bearer");
  assert_string_equal(http_header(refusal, "WWW-Authenticate"), "Bearer realm=\"aerd\"");
  const call *upload =
      http_send(aerd, (request){"POST", "/bounds", BOUNDS_REQUEST, 0,
                                WORDS("Expect: 100-continue", "X-Request-Id: last")});
  assert_int_equal(upload->status, 401);
  assert_int_equal(upload->uploaded, 0);
  assert_null(strstr(server_await_log(aerd, "\"id\":\"last\""), "-0123456789abcdef"));
  server_stop(aerd);
  free(file);
  scratch_remove(folder);
}

static void a_read_only_token_alone_lets_nobody_write(void **state) {
  (void)state;
  server *aerd = server_start(NULL, WORDS("AERD_READ_TOKEN=" READ_ONLY));
  ASSERT_VERDICTS(aerd, {WORDS(BEARER READ_ONLY), 200, 200, 403}, {NULL, 401, 401, 401},
                  {WORDS(BEARER " "), 401, 401, 401});
  server_stop(aerd);
}

static void doubtful_settings_stop_the_start(void **state) {
  (void)state;
  const struct {
    const char *says, *flag, *variable, *other_variable;
  } cases[] = {
      {"AERD_TOKEN must hold one token", .variable = "AERD_TOKEN="},
      {"AERD_TOKEN must hold one token", .variable = "AERD_TOKEN=two " FULL},
      {"--token-file must hold one token", .flag = "--token-file=/dev/null"},
      {"--token-file must hold one token", .flag = "--token-file=/dev/zero"},
      {"No such file", .flag = "--read-token-file=" AERD_ROOT "/absent"},
      {"keep one", "--token-file=/dev/null", .variable = "AERD_TOKEN=" FULL},
      {"the same", NULL, "AERD_TOKEN=" FULL, "AERD_READ_TOKEN=" FULL},
      {"unknown option '--token'", .flag = "--token=" FULL},
      {"not 'https://b.example/'", .flag = "--cors-origins=https://a.example, https://b.example/"},
      {"not 'a.example'", .flag = "--cors-origins=a.example"},
      {"not 'null'", .flag = "--cors-origins=null"},
      {"default port", .flag = "--cors-origins=https://a.example:443"},
      {"no scheme or port", .flag = "--allowed-hosts=a.example:8080"},
      {"all or errors", .flag = "--log=loud"},
  };
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    outcome run = run_aerd(WORDS("serve", "--port=0", cases[i].flag), NULL,
                           WORDS(cases[i].variable, cases[i].other_variable));
    assert_contains(run.errors, cases[i].says);
    assert_null(strstr(run.errors, FULL));
    assert_int_equal(run.status, 2);
    outcome_free(&run);
  }
}

static void a_foreign_page_cannot_write(void **state) {
  (void)state;
  server *aerd = server_start(NULL, NULL);
  ASSERT_VERDICTS(
      aerd, {WORDS("Origin: https://a.example", "Sec-Fetch-Site: cross-site"), 200, 403, 403},
      {WORDS("Origin: http://127.0.0.1:1", "Sec-Fetch-Site: same-site"), 200, 403, 403},
      {WORDS("Sec-Fetch-Site: cross-site"), 200, 403, 403}, {WORDS("Origin: null"), 200, 403, 403},
      {WORDS("Host: localhost:8080", "Origin: http://localhost:80"), 200, 403, 403},
      /* DNS rebinding */
      {WORDS("Host: a.example:8080", "Origin: http://a.example:8080"), 403, 403, 403},
      {WORDS("Host: a.example", BROWSER, "X-Forwarded-Host: localhost"), 403, 403, 403},
      {WORDS("Host: 127.0.0.1.a.example", BROWSER), 403, 403, 403},
      {WORDS("Host: localhost.example.", BROWSER), 403, 403, 403},
      {WORDS("Host: a.notlocal", BROWSER), 403, 403, 403});
  const call *reply =
      http_send(aerd, (request){.path = "/sites", .headers = WORDS("Origin: https://a.example")});
  assert_string_equal(http_header(reply, "Access-Control-Allow-Origin"), "");
  server_stop(aerd);
}

static void its_own_page_containers_and_proxies_can(void **state) {
  (void)state;
  server *aerd = server_start(NULL, NULL);
  const char *const *const clients[] = {
      WORDS("Host: aerd.example"),
      WORDS("Host: localhost:8080", "Origin: http://localhost:8080", BROWSER),
      WORDS("Host: 192.0.2.7:8080", "Origin: http://192.0.2.7:8080", BROWSER),
      WORDS("Host: [::1]:8080", "Origin: http://[::1]:8080", BROWSER),
      WORDS("Host: aerd:8080", BROWSER),
      WORDS("Host: aerd.default.svc.cluster.local.", BROWSER),
      WORDS("Host: aerd.example", "Origin: https://aerd.example", "Sec-Fetch-Site: same-origin",
            BROWSER),
      WORDS("Host: aerd.example", "Sec-Fetch-Site: none", BROWSER),
      WORDS("Origin: https://aerd.example", "Sec-Fetch-Site: same-origin", BROWSER),
      WORDS("Origin: http://aerd.example", "X-Forwarded-Host: aerd.example", BROWSER),
  };
  for (size_t i = 0; i < sizeof clients / sizeof *clients; i++)
    ASSERT_VERDICTS(aerd, {clients[i], 200, 200, LET_IN});
  server_stop(aerd);
}

static void listed_hosts_bind_every_client(void **state) {
  (void)state;
  server *aerd = server_start(WORDS("--allowed-hosts=a.example,b.example"), NULL);
  ASSERT_VERDICTS(aerd,
                  {WORDS("Host: B.example:81", "Origin: http://b.example:81"), 200, 200, LET_IN},
                  {NULL, 200, 200, LET_IN}, {WORDS("Host: c.example"), 403, 403, 403});
  server_stop(aerd);
}

static const call *preflight(server *aerd, const char *origin) {
  return http_send(aerd, (request){"OPTIONS", "/sites/a",
                                   .headers = WORDS(origin, "Access-Control-Request-Method: PUT")});
}

static void cors_admits_listed_origins_only(void **state) {
  (void)state;
  server *aerd = server_start(WORDS("--cors-origins=https://a.example, http://b.example:3000"),
                              WORDS("AERD_TOKEN=" FULL));
  const call *reply = preflight(aerd, "Origin: http://b.example:3000");
  assert_int_equal(reply->status, 204);
  assert_string_equal(http_header(reply, "Access-Control-Allow-Origin"), "http://b.example:3000");
  assert_contains(http_header(reply, "Access-Control-Allow-Methods"), "PUT");
  assert_contains(http_header(reply, "Access-Control-Allow-Headers"), "Authorization");
  assert_contains(http_header(reply, "Access-Control-Allow-Headers"), "If-None-Match");

  reply = preflight(aerd, "Origin: https://a.example.org");
  assert_problem(reply, 403, "--cors-origins");
  assert_string_equal(http_header(reply, "Access-Control-Allow-Origin"), "");
  assert_string_equal(http_header(reply, "Vary"), "Origin");

  /* The page must be able to read a refusal too. */
  reply =
      http_send(aerd, (request){.path = "/sites", .headers = WORDS("Origin: https://a.example")});
  assert_int_equal(reply->status, 401);
  assert_string_equal(http_header(reply, "Access-Control-Allow-Origin"), "https://a.example");
  assert_contains(http_header(reply, "Access-Control-Expose-Headers"), "ETag");
  ASSERT_VERDICTS(aerd,
                  {WORDS(BEARER FULL, "Origin: https://a.example", "Sec-Fetch-Site: cross-site"),
                   200, 200, LET_IN},
                  {WORDS(BEARER FULL, "Origin: http://a.example"), 200, 403, 403});
  server_stop(aerd);
}

static void a_star_lets_any_page_read_but_none_write(void **state) {
  (void)state;
  server *aerd = server_start(WORDS("--cors-origins=*"), NULL);
  assert_string_equal(
      http_header(preflight(aerd, "Origin: https://a.example"), "Access-Control-Allow-Origin"),
      "*");
  ASSERT_VERDICTS(aerd, {WORDS("Origin: https://a.example"), 200, 200, 403});
  server_stop(aerd);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(tokens_guard_all_but_probes_and_static_files),
      cmocka_unit_test(a_read_only_token_alone_lets_nobody_write),
      cmocka_unit_test(doubtful_settings_stop_the_start),
      cmocka_unit_test(a_foreign_page_cannot_write),
      cmocka_unit_test(its_own_page_containers_and_proxies_can),
      cmocka_unit_test(listed_hosts_bind_every_client),
      cmocka_unit_test(cors_admits_listed_origins_only),
      cmocka_unit_test(a_star_lets_any_page_read_but_none_write),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
