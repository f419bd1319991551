#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/http/internal.h"

#define SHUTTING_DOWN "The service is shutting down. Send the request again shortly."

const service *exchange_service(const exchange *self) { return self->http->shared; }

const route *exchange_route(const exchange *self) { return self->route; }

const buffer *exchange_body(const exchange *self) { return &self->body; }

const char *exchange_header(const exchange *self, const char *name) {
  return MHD_lookup_connection_value(self->connection, MHD_HEADER_KIND, name);
}

const char *exchange_query(const exchange *self, const char *name) {
  return MHD_lookup_connection_value(self->connection, MHD_GET_ARGUMENT_KIND, name);
}

typedef struct {
  size_t skip;
  const char *name;
} query_walk;

static enum MHD_Result visit_query(void *context, enum MHD_ValueKind kind, const char *name,
                                   const char *value) {
  (void)kind;
  query_walk *walk = context;
  bool stray_ampersand = !*name && !value;
  if (stray_ampersand || walk->skip-- > 0) return MHD_YES;
  walk->name = name;
  return MHD_NO;
}

const char *exchange_query_name(const exchange *self, size_t index) {
  query_walk walk = {.skip = index};
  MHD_get_connection_values(self->connection, MHD_GET_ARGUMENT_KIND, visit_query, &walk);
  return walk.name;
}

void exchange_attach(exchange *self, void *state, void (*release)(void *state)) {
  self->state = state;
  self->release_state = release;
}

void *exchange_state(const exchange *self) { return self->state; }

bool exchange_parameter(const exchange *self, const char *name, char *value, size_t size) {
  return router_parameter(self->route, self->path, name, value, size);
}

void exchange_add_header(exchange *self, const char *name, const char *value) {
  if (self->response) MHD_add_response_header(self->response, name, value);
}

static void set_reply(exchange *self, int status, const asset *content,
                      struct MHD_Response *response) {
  if (self->response) MHD_destroy_response(self->response);
  self->status = status;
  self->response = response;
  self->record.sent = content->size;
  if (!content->content_type) return;
  exchange_add_header(self, "Content-Type", content->content_type);
  /* Replies quote the request, so a browser must not take one for a page. */
  exchange_add_header(self, "X-Content-Type-Options", "nosniff");
}

static void reply_static(exchange *self, int status, const asset *content) {
  set_reply(self, status, content,
            MHD_create_response_from_buffer(content->size, (void *)content->bytes,
                                            MHD_RESPMEM_PERSISTENT));
}

static void reply_no_memory(exchange *self) {
  static const char problem[] =
      "{\"title\":\"Service Unavailable\",\"status\":503,"
      "\"detail\":\"The service is out of memory. Try again, or send a smaller request.\"}\n";
  reply_static(self, MHD_HTTP_SERVICE_UNAVAILABLE,
               &(asset){"application/problem+json", problem, sizeof problem - 1});
}

void exchange_reply_shared(exchange *self, int status, const asset *content,
                           void (*release)(void *owner), void *owner) {
  struct MHD_Response *response = MHD_create_response_from_buffer_with_free_callback_cls(
      content->size, (void *)content->bytes, release, owner);
  if (response) {
    set_reply(self, status, content, response);
  } else {
    release(owner);
    reply_no_memory(self);
  }
}

void exchange_reply(exchange *self, api_reply reply) {
  if (reply.body)
    exchange_reply_shared(self, reply.status, &(asset){reply.content_type, reply.body, reply.size},
                          free, reply.body);
  else
    reply_no_memory(self);
}

void exchange_reply_empty(exchange *self, int status) {
  reply_static(self, status, &(asset){.bytes = ""});
}

void exchange_reply_asset(exchange *self, const asset *content) {
  reply_static(self, MHD_HTTP_OK, content);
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

bool exchange_refuse_if_closing(exchange *self) {
  if (!self->accepted) exchange_unavailable(self, SHUTTING_DOWN);
  return !self->accepted;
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

void exchange_offload_to(exchange *self, pool *workers, void (*work)(exchange *self)) {
  /* Parked first: the worker may finish before this function returns. */
  if (!exchange_park(self)) return;
  self->work = work;
  self->task = (pool_task){.run = run_work, .done = finish_work, .context = self};
  if (pool_submit(workers, &self->task)) return;
  exchange_unavailable(self,
                       "Every worker is busy and the queue is full. Send the request again "
                       "shortly, or raise --workers or --queue.");
  exchange_resume(self);
}

void exchange_offload(exchange *self, void (*work)(exchange *self)) {
  exchange_offload_to(self, exchange_service(self)->pool, work);
}
