#include "server/ops/log.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

#include "api/json/writer.h"
#include "server/ops/spool.h"

/* A line has room for its texts even if every byte needs an escape of six. */
enum { DETAIL_BYTES = 600, LINE_BYTES = 6 * 1024 };

static bool logs_every_request;

bool log_start(bool every_request) {
  logs_every_request = every_request;
  return spool_start();
}

void log_stop(void) { spool_stop(); }

size_t log_dropped_lines(void) { return spool_dropped_lines(); }

/* With its capacity at its limit, the buffer never leaves the caller's `bytes`. */
static void begin_line(api_buffer *line, char *bytes, const char *level, const char *event) {
  *line = (api_buffer){.capacity = LINE_BYTES, .limit = LINE_BYTES};
  line->bytes = bytes;
  struct timespec now;
  struct tm calendar;
  char time[48];
  clock_gettime(CLOCK_REALTIME, &now);
  size_t size = strftime(time, sizeof time, "%FT%T", gmtime_r(&now.tv_sec, &calendar));
  snprintf(time + size, sizeof time - size, ".%03dZ", (int)(now.tv_nsec / 1000000));
  api_begin_object(line, NULL);
  api_put_text(line, "time", time);
  api_put_text(line, "level", level);
  api_put_text(line, "event", event);
}

static void end_line(api_buffer *line) {
  api_end_object(line);
  api_buffer_append(line, "\n", 1);
  if (line->status == AER_OK) spool_add(line->bytes, line->size);
}

void log_request(const request_record *request) {
  bool failed = request->status >= 500;
  if (!failed && !logs_every_request) return;
  char bytes[LINE_BYTES];
  api_buffer line;
  begin_line(&line, bytes, failed ? "error" : "info", "request");
  api_put_text(&line, "id", request->id);
  api_put_text(&line, "client", request->client);
  api_put_text(&line, "method", request->method);
  api_put_text(&line, "path", request->path);
  api_put_text(&line, "route", request->route);
  api_put_count(&line, "status", (size_t)request->status);
  api_put_number(&line, "duration_ms", round(1e6 * request->seconds) / 1e3);
  api_put_count(&line, "bytes_in", request->received);
  api_put_count(&line, "bytes_out", request->sent);
  if (request->aborted) api_put_flag(&line, "aborted", true);
  end_line(&line);
}

void log_event(const char *level, const char *event, const char *site, const char *detail) {
  char bytes[LINE_BYTES], shortened[DETAIL_BYTES];
  api_buffer line;
  begin_line(&line, bytes, level, event);
  if (site) api_put_text(&line, "site", site);
  snprintf(shortened, sizeof shortened, "%s", detail);
  api_put_text(&line, "detail", shortened);
  end_line(&line);
}
