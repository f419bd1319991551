#include "support/monitored.h"

#include <jansson.h>
#include <stdlib.h>

static char *example_snapshot(void) {
  json_t *example = json_load_file(AERD_ROOT "/examples/invert.json", 0, NULL);
  json_t *snapshot = json_object_get(example, "measurements");
  json_object_set_new(snapshot, "time", json_string("2020-01-01T00:00:00Z"));
  char *text = json_dumps(snapshot, 0);
  json_decref(example);
  return text;
}

const call *add_monitored_site(server *aerd, const char *name, const char *prior,
                               const char *header) {
  char path[128], site[1024], *snapshot = example_snapshot();
  snprintf(site, sizeof site,
           "{\"model\": {\"mu\": 0.01}, \"prior\": %s, \"output\": {\"reaches\": [[0.1, 0.5]]},"
           " \"noise\": {\"level\": 0.01, \"kind\": \"relative\", \"distribution\": \"uniform\"},"
           " \"thresholds\": [{\"name\": \"%s\", \"reach\": [0.1, 0.5], \"limit\": 0.01}]}",
           prior, AWKWARD_NAME);
  snprintf(path, sizeof path, "/sites/%s", name);
  const call *reply = http_send(aerd, (request){"PUT", path, site, 0, WORDS(header)});
  if (reply->status != 201) fail_msg("%s", reply->body);
  snprintf(path, sizeof path, "/sites/%s/measurements", name);
  assert_int_equal(http_send(aerd, (request){"POST", path, snapshot, 0, WORDS(header)})->status,
                   201);
  free(snapshot);
  snprintf(path, sizeof path, "/sites/%s/reconstruction", name);
  reply = http_send(aerd, (request){.path = path, .headers = WORDS("Prefer: wait=60", header)});
  assert_int_equal(reply->status, 200);
  return reply;
}

void assert_promtool_accepts(const char *const *arguments, const char *input) {
  outcome run = run_program(PROMTOOL_PROGRAM, arguments, input, NULL);
  if (run.status != 0) fail_msg("promtool: %s%s", run.output, run.errors);
  outcome_free(&run);
}
