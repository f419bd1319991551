/* /metrics and /readyz, with Prometheus's own tools as the judges. */
#include <jansson.h>
#include <math.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>

#include "support/monitored.h"

static const call *checked_metrics(server *aerd) {
  const call *reply = http_get(aerd, "/metrics");
  assert_int_equal(reply->status, 200);
  assert_contains(http_header(reply, "Content-Type"), "text/plain; version=0.0.4");
  assert_promtool_accepts(WORDS("check", "metrics"), reply->body);
  return reply;
}

static void counts_requests_by_route_and_status(void **state) {
  (void)state;
  server *aerd = server_start(NULL, NULL);
  for (int i = 0; i < 3; i++) http_post(aerd, "/bounds", BOUNDS_REQUEST);
  http_post(aerd, "/bounds", "{");
  http_get(aerd, "/sites/invented");
  http_send(aerd, (request){"INVENTED", .path = "/invented"});
  const call *reply = checked_metrics(aerd);
#define BOUNDS "{method=\"POST\",route=\"/bounds\""
  for (const char *const *line =
           WORDS("aerd_http_requests_total" BOUNDS ",status=\"200\"} 3\n",
                 "aerd_http_requests_total" BOUNDS ",status=\"400\"} 1\n",
                 "aerd_http_request_duration_seconds_bucket" BOUNDS ",le=\"+Inf\"} 4\n",
                 "aerd_http_request_duration_seconds_count" BOUNDS "} 4\n",
                 "{method=\"GET\",route=\"/sites/{name}\",status=\"404\"} 1\n",
                 "{method=\"other\",route=\"other\",status=\"404\"} 1\n");
       *line; line++)
    assert_contains(reply->body, *line);
  assert_true(metric_value(reply, "aerd_http_request_duration_seconds_sum" BOUNDS "}") > 0);
  assert_null(strcasestr(reply->body, "invented"));
  server_stop(aerd);
}

static void answers_while_every_worker_is_busy(void **state) {
  (void)state;
  server *aerd = server_start_gated(WORDS("--workers=1", "--queue=5"));
  const request bounds = {.path = "/bounds", .body = BOUNDS_REQUEST};
  call *calls[] = {http_begin(aerd, bounds), http_begin(aerd, bounds), http_begin(aerd, bounds)};
  server_await_worker(aerd);
  const call *reply = NULL;
  do reply = http_get(aerd, "/metrics");
  while (metric_value(reply, "aerd_queue_length{pool=\"compute\"}") != 2);
  assert_contains(reply->body, "aerd_workers{pool=\"compute\"} 1\n");
  assert_contains(reply->body, "aerd_workers_busy{pool=\"compute\"} 1\n");
  assert_contains(reply->body, "aerd_queue_capacity{pool=\"compute\"} 5\n");
  assert_int_equal(http_get(aerd, "/readyz")->status, 200);

  kill(aerd->process, SIGTERM);
  server_await_log(aerd, "\"stopping\"");
  assert_problem(http_get(aerd, "/readyz"), 503, "shutting down");
  assert_int_equal(http_get(aerd, "/healthz")->status, 200);
  for (size_t i = 0; i < 3; i++) server_open_gate(aerd);
  for (size_t i = 0; i < 3; i++) assert_int_equal(http_await(aerd, calls[i])->status, 200);
  assert_int_equal(server_end(aerd, 0), 0);
}

static void assert_same(const call *metrics, const char *series, json_t *object, const char *key) {
  assert_true(json_is_number(json_object_get(object, key)));
  assert_true(metric_value(metrics, series) == json_number_value(json_object_get(object, key)));
}

static void gives_the_very_figures_of_the_reconstruction(void **state) {
  (void)state;
  server *aerd = server_start(NULL, NULL);
  json_t *result = json_loads(add_monitored_site(aerd, "weir", BOUNDED_PRIOR, NULL)->body, 0, NULL);
  add_monitored_site(aerd, "vague",
                     "{\"pieces\": [{\"from\": 0.9, \"to\": 1, \"shape\": \"increasing\"}]}", NULL);
  const call *reply = checked_metrics(aerd);
  json_t *reach = json_array_get(json_object_get(result, "reaches"), 0);
#define REACH "{site=\"weir\",from=\"0.1\",to=\"0.5\"}"
  assert_same(reply, "aerd_site_delta1{site=\"weir\"}", result, "delta1");
  assert_same(reply, "aerd_site_load" REACH, reach, "load");
  assert_same(reply, "aerd_site_load_lower" REACH, reach, "lower");
  assert_same(reply, "aerd_site_load_upper" REACH, reach, "upper");
  json_decref(result);
  /* The example's readings jump between these two places. */
  assert_true(fabs(metric_value(reply, "aerd_site_front_position{site=\"weir\"}") - 0.625) < 0.05);
  double age = metric_value(reply, "aerd_site_result_age_seconds{site=\"weir\"}");
  assert_true(age >= 0 && age < PATIENCE_SECONDS);
  double since = metric_value(reply, "aerd_site_snapshot_age_seconds{site=\"weir\"}");
  assert_true(fabs((double)time(NULL) - MONITORED_TIME - since) < PATIENCE_SECONDS);
  assert_contains(reply->body,
                  "{site=\"weir\",threshold=\"" AWKWARD_NAME "\",state=\"exceeded\"} 1\n");
  assert_contains(reply->body,
                  "{site=\"weir\",threshold=\"" AWKWARD_NAME "\",state=\"clear\"} 0\n");
  assert_contains(reply->body,
                  "aerd_site_load_upper{site=\"vague\",from=\"0.1\",to=\"0.5\"} +Inf\n");
  assert_contains(reply->body, "aerd_sites 2\n");

  http_send(aerd, (request){"DELETE", .path = "/sites/weir"});
  assert_null(strstr(checked_metrics(aerd)->body, "weir"));
  server_stop(aerd);
}

static void leaves_out_whole_sites_past_the_size_limit(void **state) {
  (void)state;
  server *aerd = server_start(WORDS("--max-site-metrics=1500"), NULL);
  add_monitored_site(aerd, "first", BOUNDED_PRIOR, NULL);
  add_monitored_site(aerd, "second", BOUNDED_PRIOR, NULL);
  const call *reply = checked_metrics(aerd);
  assert_contains(reply->body, "aerd_sites 2\n");
  assert_contains(reply->body, "aerd_sites_omitted 1\n");
  assert_contains(reply->body, "aerd_site_threshold_state{site=\"first\"");
  assert_null(strstr(reply->body, "\"second\""));
  server_stop(aerd);
}

static void alter_store(const server *aerd, const char *statements) {
  sqlite3 *database = NULL;
  assert_int_equal(sqlite3_open(aerd->db, &database), SQLITE_OK);
  sqlite3_busy_timeout(database, 1000 * PATIENCE_SECONDS);
  assert_int_equal(sqlite3_exec(database, statements, NULL, NULL, NULL), SQLITE_OK);
  sqlite3_close(database);
}

static void readiness_follows_the_store(void **state) {
  (void)state;
  server *aerd = server_start(NULL, NULL);
  assert_int_equal(http_get(aerd, "/readyz")->status, 200);
  alter_store(aerd, "ALTER TABLE sites RENAME TO a; ALTER TABLE aerd_store RENAME TO b");
  assert_problem(http_get(aerd, "/readyz"), 503, "store");
  server_await_log(aerd, "store_unavailable");
  assert_int_equal(http_get(aerd, "/healthz")->status, 200);
  assert_contains(checked_metrics(aerd)->body, "aerd_store_up 0\n");
  alter_store(aerd, "ALTER TABLE a RENAME TO sites; ALTER TABLE b RENAME TO aerd_store");
  assert_int_equal(http_get(aerd, "/readyz")->status, 200);
  assert_contains(checked_metrics(aerd)->body, "aerd_store_up 1\n");
  server_stop(aerd);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(counts_requests_by_route_and_status),
      cmocka_unit_test(answers_while_every_worker_is_busy),
      cmocka_unit_test(gives_the_very_figures_of_the_reconstruction),
      cmocka_unit_test(leaves_out_whole_sites_past_the_size_limit),
      cmocka_unit_test(readiness_follows_the_store),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
