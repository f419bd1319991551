/* /forward, /invert and /bounds: one api call on a worker, under a deadline. */
#include <stdlib.h>
#include <time.h>

#include "server/routes/routes.h"

typedef struct {
  const exchange *exchange;
  double deadline;
  bool stopped;
} watch;

/* The coarse clock costs a few nanoseconds, and the core asks often. */
static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static bool should_stop(void *context) {
  watch *self = context;
  self->stopped = exchange_cancelled(self->exchange) || now() > self->deadline;
  return self->stopped;
}

static void compute(exchange *self) {
  size_t seconds = exchange_service(self)->settings->compute_timeout;
  watch limit = {.exchange = self, .deadline = now() + (double)seconds};
  const buffer *body = exchange_body(self);
  api_reply reply = api_handle(&(api_request){
      .operation = *(const api_operation *)exchange_route(self)->argument,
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
