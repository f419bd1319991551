/* /forward, /invert and /bounds: one api call on a worker, under a deadline. */
#include <stdlib.h>

#include "server/routes/query.h"
#include "server/routes/routes.h"
#include "server/sites/ticker.h"

typedef struct {
  const exchange *exchange;
  double deadline;
  bool stopped;
} watch;

static bool should_stop(void *context) {
  watch *self = context;
  self->stopped = exchange_cancelled(self->exchange) || ticker_now() > self->deadline;
  return self->stopped;
}

static void compute(exchange *self) {
  api_format format = API_JSON;
  if (!query_check(self, "format") || !query_format(self, &format)) return;
  size_t seconds = exchange_service(self)->settings->compute_timeout;
  watch limit = {.exchange = self, .deadline = ticker_now() + (double)seconds};
  const buffer *body = exchange_body(self);
  api_reply reply = api_handle(&(api_request){
      .operation = *(const api_operation *)exchange_route(self)->argument,
      .format = format,
      .body = body->bytes ? body->bytes : "",
      .size = body->size,
      .stop = should_stop,
      .stop_context = &limit,
  });
  if (!limit.stopped) {
    exchange_reply(self, reply);
    return;
  }
  free(reply.body);
  /* Not a 503: the same request would run out of time again. */
  if (!exchange_cancelled(self))
    exchange_problem(self, 422,
                     "The computation was stopped after %zu s. Ask for fewer points or readings, "
                     "or raise --compute-timeout.",
                     seconds);
}

void route_compute(exchange *self) { exchange_offload(self, compute); }
