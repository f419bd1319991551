/* Shared by the files of this folder. Routes use exchange.h. */
#ifndef SERVER_HTTP_INTERNAL_H
#define SERVER_HTTP_INTERNAL_H

#include <microhttpd.h>

#include "server/http/daemon.h"
#include "server/http/exchange.h"
#include "server/http/traffic.h"

#define SHUTTING_DOWN "The service is shutting down. Send the request again shortly."

struct http_daemon {
  struct MHD_Daemon *daemon;
  const service *shared;
  const route *routes;
  traffic accepted; /* closed when shutdown begins */
  traffic parked;   /* closed when shutdown has waited long enough */
};

struct exchange {
  http_daemon *http;
  struct MHD_Connection *connection;
  const char *method, *path; /* libmicrohttpd's */
  const route *route;        /* NULL if none matched */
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

#endif
