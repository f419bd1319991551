#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/http/internal.h"

const service *exchange_service(const exchange *self) { return self->http->shared; }

const route *exchange_route(const exchange *self) { return self->route; }

const buffer *exchange_body(const exchange *self) { return &self->body; }

const char *exchange_header(const exchange *self, const char *name) {
  return MHD_lookup_connection_value(self->connection, MHD_HEADER_KIND, name);
}

const char *exchange_query(const exchange *self, const char *name) {
  return MHD_lookup_connection_value(self->connection, MHD_GET_ARGUMENT_KIND, name);
}

bool exchange_parameter(const exchange *self, const char *name, char *value, size_t size) {
  return router_parameter(self->route, self->path, name, value, size);
}

void exchange_add_header(exchange *self, const char *name, const char *value) {
  if (self->response) MHD_add_response_header(self->response, name, value);
}

static void set_reply(exchange *self, int status, const char *type, struct MHD_Response *response) {
  if (self->response) MHD_destroy_response(self->response);
  self->status = status;
  self->response = response;
  exchange_add_header(self, "Content-Type", type);
  /* Replies quote the request, so a browser must not take one for a page. */
  exchange_add_header(self, "X-Content-Type-Options", "nosniff");
}

static struct MHD_Response *borrow(const void *bytes, size_t size) {
  return MHD_create_response_from_buffer(size, (void *)bytes, MHD_RESPMEM_PERSISTENT);
}

void exchange_reply(exchange *self, api_reply reply) {
  static const char no_memory[] =
      "{\"title\":\"Service Unavailable\",\"status\":503,"
      "\"detail\":\"The service is out of memory. Try again, or send a smaller request.\"}\n";
  struct MHD_Response *response =
      reply.body ? MHD_create_response_from_buffer_with_free_callback(reply.size, reply.body, free)
                 : NULL;
  if (response) {
    set_reply(self, reply.status, reply.content_type, response);
  } else {
    free(reply.body);
    set_reply(self, MHD_HTTP_SERVICE_UNAVAILABLE, "application/problem+json",
              borrow(no_memory, sizeof no_memory - 1));
  }
}

void exchange_reply_asset(exchange *self, const asset *content) {
  set_reply(self, MHD_HTTP_OK, content->content_type, borrow(content->bytes, content->size));
}

void exchange_problem(exchange *self, int status, const char *format, ...) {
  char detail[512];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(detail, sizeof detail, format, arguments);
  va_end(arguments);
  exchange_reply(self, api_problem(status, NULL, detail));
}

void exchange_unavailable(exchange *self, const char *detail) {
  exchange_reply(self, api_problem(MHD_HTTP_SERVICE_UNAVAILABLE, NULL, detail));
  exchange_add_header(self, "Retry-After", "1");
}

bool exchange_park(exchange *self) {
  self->parked = traffic_enter(&self->http->parked);
  if (self->parked)
    MHD_suspend_connection(self->connection);
  else
    exchange_unavailable(self, SHUTTING_DOWN);
  return self->parked;
}

void exchange_resume(exchange *self) { MHD_resume_connection(self->connection); }

bool exchange_cancelled(const exchange *self) { return self->http->parked.closed; }

static void run_work(void *context) {
  exchange *self = context;
  if (!exchange_cancelled(self)) self->work(self);
  if (!self->status && exchange_cancelled(self)) exchange_unavailable(self, SHUTTING_DOWN);
  buffer_clear(&self->body); /* a slow reader need not pin it */
}

static void finish_work(void *context) { exchange_resume(context); }

void exchange_offload(exchange *self, void (*work)(exchange *self)) {
  /* Parked first: the worker may finish before this function returns. */
  if (!exchange_park(self)) return;
  self->work = work;
  self->task = (pool_task){.run = run_work, .done = finish_work, .context = self};
  if (pool_submit(exchange_service(self)->pool, &self->task)) return;
  exchange_unavailable(self,
                       "Every worker is busy and the queue is full. Send the request again "
                       "shortly, or raise --workers or --queue.");
  exchange_resume(self);
}
