/* A snapshot as it is kept: {"time":T,"x":[...],"u":[...]} in this order, without spaces, and with
 * the shortest spelling of each number. Equal readings then have equal bytes. */
#include <math.h>
#include <stdio.h>
#include <string.h>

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

void api_put_instant(api_buffer *out, const char *key, api_instant time) {
  char text[API_TIMESTAMP_BYTES];
  if (time.dated && api_timestamp_print(time.microseconds, text))
    api_put_text(out, key, text);
  else
    api_put_number(out, key, api_seconds(time.microseconds));
}

bool api_same_readings(const char *one, const char *other) {
  return strcmp(one + strcspn(one, ","), other + strcspn(other, ",")) == 0;
}

static size_t count_values(const double *values, size_t n) {
  size_t count = 0;
  for (size_t i = 0; values && i < n; i++) count += isnan(values[i]) ? 0U : 1U;
  return count;
}

typedef struct {
  const char *body;
  size_t size;
  api_receipt *receipt;
} posting;

static void rewrite(aer_job *job, api_buffer *out, const void *context) {
  const posting *call = context;
  const api_node root = api_parse(job, &api_default_limits, call->body, call->size);
  api_time label;
  const aer_snapshot snapshot = api_decode_snapshot(&root, &label);
  api_receipt *receipt = call->receipt;
  *receipt = (api_receipt){{.dated = label.text}, count_values(snapshot.u, snapshot.n)};
  if (isnan(label.value))
    aer_fail(job, AER_INVALID, "/time",
             "A site orders its snapshots by time. Add \"time\", as in \"2025-03-31T14:30:00Z\".");
  if (!api_microseconds(label.value, &receipt->time.microseconds))
    aer_fail(job, AER_INVALID, "/time",
             "A time must lie within 9e12 of 0. Give it in seconds, or in ISO 8601.");
  if (receipt->readings == 0)
    aer_fail(job, AER_INVALID, "/u", "The snapshot has no reading of u. Give at least one.");
  if (snapshot.elapsed < 0)
    aer_fail(job, AER_INVALID, "/elapsed", "elapsed cannot be negative. Correct or remove it.");
  api_begin_object(out, NULL);
  api_put_instant(out, "time", receipt->time);
  api_put_numbers(out, "x", snapshot.x, snapshot.n);
  api_put_numbers(out, "u", snapshot.u, snapshot.n);
  if (count_values(snapshot.w, snapshot.n)) api_put_numbers(out, "w", snapshot.w, snapshot.n);
  api_copy_member(out, &root, "elapsed");
  api_end_object(out);
}

api_reply api_site_snapshot(const char *body, size_t size, api_receipt *receipt) {
  return api_compose(NULL, rewrite, &(posting){body, size, receipt});
}

static void write_receipt(aer_job *job, api_buffer *out, const void *context) {
  (void)job;
  const api_receipt *receipt = context;
  api_begin_object(out, NULL);
  api_put_instant(out, "time", receipt->time);
  api_put_count(out, "readings", receipt->readings);
  api_end_object(out);
}

api_reply api_site_receipt(const api_receipt *receipt) {
  return api_compose(NULL, write_receipt, receipt);
}
