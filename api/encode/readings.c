/* Snapshots and their times. */
#include <math.h>

#include "api/encode/encode.h"

void api_put_instant(api_buffer *out, const char *key, api_instant time) {
  char text[API_TIMESTAMP_BYTES];
  if (time.dated && api_timestamp_print(time.microseconds, text))
    api_put_text(out, key, text);
  else
    api_put_number(out, key, api_seconds(time.microseconds));
}

void api_put_seconds(api_buffer *out, const char *key, double seconds, bool dated) {
  api_instant time = {.dated = dated};
  if (api_microseconds(seconds, &time.microseconds))
    api_put_instant(out, key, time);
  else
    api_put_number(out, key, seconds);
}

size_t api_count_values(const double *values, size_t n) {
  size_t count = 0;
  for (size_t i = 0; values && i < n; i++) count += isnan(values[i]) ? 0U : 1U;
  return count;
}

void api_encode_snapshot(api_buffer *out, const aer_snapshot *snapshot, api_time time) {
  api_begin_object(out, NULL);
  if (!isnan(time.value)) api_put_seconds(out, "time", time.value, time.dated);
  api_put_numbers(out, "x", snapshot->x, snapshot->n);
  api_put_numbers(out, "u", snapshot->u, snapshot->n);
  if (api_count_values(snapshot->w, snapshot->n))
    api_put_numbers(out, "w", snapshot->w, snapshot->n);
  if (!isnan(snapshot->elapsed)) api_put_number(out, "elapsed", snapshot->elapsed);
  api_end_object(out);
}
