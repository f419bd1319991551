/* The service's log: JSON lines on standard error. Any thread may call, and none waits for the
 * reader: a thread of the log's own writes, and lines that do not fit its buffer are dropped. */
#ifndef SERVER_OPS_LOG_H
#define SERVER_OPS_LOG_H

#include <stdbool.h>
#include <stddef.h>

/* A request that has ended. It holds copies, cut to size, and neither query nor headers: those may
 * carry secrets. */
typedef struct {
  char id[65], method[16], path[200], client[46];
  const char *route; /* its pattern, or NULL */
  int status;
  double seconds;
  size_t received, sent; /* bytes of the bodies */
  bool aborted;          /* the connection ended before the whole reply had gone */
} request_record;

/* Without `every_request`, only requests that end in a 5xx are logged. False without a thread. */
bool log_start(bool every_request);
/* Writes what is left, but gives a reader that has stalled only a moment. */
void log_stop(void);

void log_request(const request_record *request);
/* `level` is info, warning or error. `site` may be NULL. */
void log_event(const char *level, const char *event, const char *site, const char *detail);
size_t log_dropped_lines(void);

#endif
