/* Shared by the files of this folder. Routes use exchange.h. */
#ifndef SERVER_HTTP_INTERNAL_H
#define SERVER_HTTP_INTERNAL_H

#include <microhttpd.h>

#include "server/http/daemon.h"
#include "server/http/exchange.h"
#include "server/http/traffic.h"
#include "server/ops/log.h"

struct http_daemon {
  struct MHD_Daemon *daemon;
  const service *shared;
  const route *routes;
  uint64_t next_id; /* starts at random, so ids differ between runs and replicas */
  traffic accepted; /* closed when shutdown begins */
  traffic parked;   /* closed when shutdown has waited long enough */
};

struct exchange {
  http_daemon *http;
  struct MHD_Connection *connection;
  const char *method, *path; /* libmicrohttpd's */
  const route *route;        /* NULL if none matched */
  request_record record;
  double began;
  buffer body;
  size_t discarded;      /* bytes of a body that is not kept */
  bool accepted, parked; /* which counts of `http` it is in */
  pool_task task;
  void (*work)(exchange *self);
  void *state; /* the handler's */
  void (*release_state)(void *state);
  int status;                    /* 0 until there is a reply */
  struct MHD_Response *response; /* NULL beside a status if memory ran out */
};

/* Looks at a request whose headers have arrived, and sets a reply if it is refused. True if that
 * reply should go at once, without reading the body. */
bool intake_begin(exchange *self);
/* Takes a part of the body. False if the connection should be dropped. */
bool intake_receive(exchange *self, const char *bytes, size_t size);

/* Sets a 401 or 403 if the request may not use its route. */
void guard_check(exchange *self);

/* If the request is a preflight, answers it. `methods` are those of its path. */
bool cors_preflight(exchange *self, const char *methods);
void cors_refuse(exchange *self);
void cors_add_headers(exchange *self);

void record_begin(exchange *self);
void record_end(exchange *self, bool aborted);

#endif
