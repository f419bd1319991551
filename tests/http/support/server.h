/* A real daemon on a free loopback port, and a client for it. Any trouble fails the running test.
 */
#ifndef TESTS_HTTP_SUPPORT_SERVER_H
#define TESTS_HTTP_SUPPORT_SERVER_H

#include <curl/curl.h>

#include "support/process.h"

/* Small valid requests. */
#define FORWARD_REQUEST                                                            \
  "{\"model\": {\"mu\": 0.01, \"u_left\": -10, \"u_right\": 5}, \"times\": [0.1]," \
  " \"source\": {\"expression\": \"x\"}, \"initial\": {\"front\": 0.1}}"
#define BOUNDS_REQUEST                                                              \
  "{\"intervals\": {\"x\": [0, 1, 2], \"lower\": [1, 2, 3], \"upper\": [2, 3, 4]}," \
  " \"prior\": {\"shape\": \"increasing\"}}"

typedef struct {
  const char *method; /* NULL: POST with a body, GET without */
  const char *path;   /* or the whole URL of another server of the test's */
  const char *body;   /* must outlive the call */
  size_t size;        /* 0: strlen(body) */
  const char *const *headers;
} request;

/* A request and its reply. It lives until its server is stopped. */
typedef struct call {
  bool done;
  long status; /* 0 if no reply came */
  char *body;  /* NUL-terminated */
  size_t size;
  long new_connections;
  curl_off_t uploaded;
  CURL *transfer;
  struct curl_slist *headers, *reply_headers;
  struct call *next;
} call;

typedef struct {
  pid_t process;
  char url[128];
  char *folder, db[256]; /* temporary; a --db among the flags overrides it */
  int gate, log;
  char *log_text;
  CURLM *client;
  call *calls;
} server;

/* `flags` and `environment` may be NULL. */
server *server_start(const char *const *flags, const char *const *environment);
/* Its standard error is this descriptor, and server_log stays empty. */
server *server_start_logging_to(int errors);
/* Its standard error so far. The text lasts until the next call of either. */
const char *server_log(server *self);
const char *server_await_log(server *self, const char *part);
/* Its workers stop before each computation until server_open_gate. Nothing passes them
 * unless the flags set --light-time. */
server *server_start_gated(const char *const *flags);
void server_await_worker(server *self);
/* Lets one worker through. */
void server_open_gate(const server *self);
/* Sends the signal (0: none), frees the server, and returns its status as process_wait does. */
int server_end(server *self, int signal_number);
/* SIGTERM, and the exit status must be 0: under sanitizers that also rules out leaks. */
void server_stop(server *self);

/* Calls that have begun make progress whenever the test waits for anything here. */
call *http_begin(server *self, request what);
/* Returns whichever ends first. */
call *http_await_either(server *self, call *one, call *other);
call *http_await(server *self, call *pending);
call *http_send(server *self, request what);
call *http_get(server *self, const char *path);
call *http_post(server *self, const char *path, const char *body);
/* "" if absent. */
const char *http_header(const call *reply, const char *name);
void assert_problem(const call *reply, long status, const char *part_of_detail);
/* From a reply of /metrics, which must have the series: its name and labels as written there. */
double metric_value(const call *metrics, const char *series);

#endif
