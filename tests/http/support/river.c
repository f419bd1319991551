#include "support/river.h"

#include <stdlib.h>
#include <string.h>

enum { PLACES = 21 };

river_snapshot river_readings(long time, double slope) {
  river_snapshot made = {""};
  FILE *out = fmemopen(made.text, sizeof made.text, "w");
  assert_non_null(out);
  fprintf(out, "{\"time\":%ld,\"x\":[0", time);
  for (int i = 1; i < PLACES; i++) fprintf(out, ",%g", i / 20.0);
  fputs("],\"u\":[1", out);
  for (int i = 1; i < PLACES; i++) fprintf(out, ",%g", 1 + slope * i / 20);
  fputs("]}", out);
  fclose(out);
  return made;
}

void river_put(server *aerd, const char *more) {
  char settings[1024];
  snprintf(settings, sizeof settings, "{" RIVER_SETTINGS "%s}", more);
  const call *reply = http_send(aerd, (request){"PUT", RIVER, .body = settings});
  if (reply->status / 100 != 2) fail_msg("%s", reply->body);
}

long river_post(server *aerd, long time, double slope) {
  const river_snapshot snapshot = river_readings(time, slope);
  return http_post(aerd, RIVER "/measurements", snapshot.text)->status;
}

const call *river_await(server *aerd) {
  const call *reply = http_send(
      aerd, (request){.path = RIVER "/reconstruction", .headers = WORDS("Prefer: wait=60")});
  assert_contains(reply->body, "\"pending\":false");
  return reply;
}

void assert_river_has(server *aerd, long last) {
  for (long time = 1; time <= last;) {
    char path[128];
    snprintf(path, sizeof path, RIVER "/measurements?limit=500&after=%ld&before=%ld", time - 1,
             time + 500);
    const call *page = http_get(aerd, path);
    for (long end = time + 500; time < end && time <= last; time++) {
      const river_snapshot snapshot = river_readings(time, 1);
      assert_contains(page->body, snapshot.text);
    }
  }
}

const json_t *reply_at(const call *reply, const char *path) {
  static json_t *parsed;
  json_decref(parsed);
  const json_t *value = parsed = json_loads(reply->body, 0, NULL);
  while (*path) {
    const size_t length = strcspn(path, "/");
    value = json_is_array(value) ? json_array_get(value, strtoul(path, NULL, 10))
                                 : json_object_getn(value, path, length);
    path += length + (path[length] == '/');
  }
  return value;
}

double number_at(const call *reply, const char *path) {
  const json_t *value = reply_at(reply, path);
  if (!json_is_number(value)) fail_msg("No number at %s in %.1000s", path, reply->body);
  return json_number_value(value);
}

const char *text_at(const call *reply, const char *path) {
  const char *text = json_string_value(reply_at(reply, path));
  return text ? text : "(none)";
}
