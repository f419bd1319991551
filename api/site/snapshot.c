/* A snapshot as it is kept: {"time":T,"x":[...],"u":[...]} in this order, without spaces, and with
 * the shortest spelling of each number. Equal readings then have equal bytes. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "api/input/body.h"
#include "api/number.h"
#include "api/site/internal.h"
#include "api/timestamp.h"

bool api_instant_parse(const char *text, int64_t *microseconds) {
  const char *end = text + strlen(text);
  double seconds = 0;
  return (api_number_parse(text, end, &seconds) == end || api_timestamp_parse(text, &seconds)) &&
         api_microseconds(seconds, microseconds);
}

api_instant api_snapshot_time(const char *snapshot) {
  const char *at = snapshot + strlen("{\"time\":");
  api_instant time = {.dated = *at == '"'};
  at += time.dated;
  char text[API_TIMESTAMP_BYTES];
  snprintf(text, sizeof text, "%.*s", (int)strcspn(at, "\","), at);
  api_instant_parse(text, &time.microseconds);
  return time;
}

const char *api_instant_text(aer_job *job, api_instant time) {
  char *text = aer_alloc(job, API_TIMESTAMP_BYTES, 1);
  if (!time.dated || !api_timestamp_print(time.microseconds, text))
    snprintf(text, API_TIMESTAMP_BYTES, "%.15g", api_seconds(time.microseconds));
  return text;
}

bool api_same_readings(const char *one, const char *other) {
  one += strcspn(one, ",");
  return strncmp(one, other + strcspn(other, ","), strcspn(one, "\n") + 1) == 0;
}

static void check(aer_job *job, const api_readings *readings, size_t i) {
  const char *place = readings->listed ? aer_format(job, "/%zu", i) : "";
  const aer_snapshot *snapshot = &readings->snapshots[i];
  api_instant time = {.dated = readings->times[i].dated};
  if (isnan(readings->times[i].value))
    aer_fail(job, AER_INVALID, aer_format(job, "%s/time", place),
             "A site orders its snapshots by time. Add \"time\", as in \"2025-03-31T14:30:00Z\". A "
             "CSV file needs a time column, or ?time= beside it.");
  if (!api_microseconds(readings->times[i].value, &time.microseconds))
    aer_fail(job, AER_INVALID, aer_format(job, "%s/time", place),
             "A time must lie within 9e12 of 0. Give it in seconds, or in ISO 8601.");
  if (api_count_values(snapshot->u, snapshot->n) == 0)
    aer_fail(job, AER_INVALID, aer_format(job, "%s/u", place),
             "The snapshot of %s has no reading of u. Give at least one.",
             api_instant_text(job, time));
  if (snapshot->elapsed < 0)
    aer_fail(job, AER_INVALID, aer_format(job, "%s/elapsed", place),
             "elapsed cannot be negative. Correct or remove it.");
}

static void rewrite(aer_job *job, api_buffer *out, const void *request) {
  const api_readings readings = api_body_readings(job, request, true);
  size_t values = 0, newest = 0;
  for (size_t i = 0; i < readings.count; i++) {
    check(job, &readings, i);
    values += api_count_values(readings.snapshots[i].u, readings.snapshots[i].n);
    if (readings.times[i].value > readings.times[newest].value) newest = i;
    api_encode_snapshot(out, &readings.snapshots[i], readings.times[i]);
    api_buffer_append(out, "\n", 1);
  }
  api_begin_object(out, NULL);
  api_put_seconds(out, "time", readings.times[newest].value, readings.times[newest].dated);
  api_put_count(out, "snapshots", readings.count);
  api_put_count(out, "readings", values);
  api_encode_warnings(out, aer_job_warnings(job));
  api_end_object(out);
}

api_reply api_site_snapshots(const api_request *request) {
  return api_compose(request, rewrite, request);
}
