#include "support/server.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

static server *start(const char *program, const char *const *flags, const char *const *environment,
                     int errors) {
  server *self = calloc(1, sizeof *self);
  assert_non_null(self);
  self->folder = scratch_create();
  snprintf(self->db, sizeof self->db, "%s/aerd.db", self->folder);
  self->log = memfd_create("log", MFD_CLOEXEC);
  const char *arguments[64] = {"serve", "--port", "0", "--db", self->db};
  for (size_t count = 5; flags && *flags && count < 63; count++) arguments[count] = *flags++;
  int output[2], gate[2];
  assert_int_equal(pipe2(output, O_CLOEXEC), 0);
  assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, gate), 0);
  self->process = process_start(&(launch){program, arguments, environment, .output = output[1],
                                          .errors = errors ? errors : self->log, .gate = gate[1]});
  close(output[1]);
  close(gate[1]);
  self->gate = gate[0];
  self->client = curl_multi_init();

  char line[256] = "";
  if (read(output[0], line, sizeof line - 1) <= 0) fail_msg("No start: %s", server_log(self));
  close(output[0]);
  assert_int_equal(sscanf(line, "aerd %*s listening on %127s", self->url), 1);
  return self;
}

server *server_start(const char *const *flags, const char *const *environment) {
  return start(AERD_PROGRAM, flags, environment, 0);
}

server *server_start_logging_to(int errors) { return start(AERD_PROGRAM, NULL, NULL, errors); }

server *server_start_gated(const char *const *flags) {
  return start(AERD_GATED, flags, WORDS("AERD_LIGHT_TIME=0"), 0);
}

int server_end(server *self, int signal_number) {
  kill(self->process, signal_number);
  int status = process_wait(self->process);
  if (status != 0 && status != 128 + SIGKILL) fputs(server_log(self), stderr);
  while (self->calls) {
    call *old = self->calls;
    self->calls = old->next;
    curl_multi_remove_handle(self->client, old->transfer);
    curl_easy_cleanup(old->transfer);
    curl_slist_free_all(old->headers);
    curl_slist_free_all(old->reply_headers);
    free(old->body);
    free(old);
  }
  curl_multi_cleanup(self->client);
  close(self->gate);
  close(self->log);
  free(self->log_text);
  scratch_remove(self->folder);
  free(self);
  return status;
}

void server_stop(server *self) { assert_int_equal(server_end(self, SIGTERM), 0); }

/* Moves every transfer on, and waits briefly if none has ended. */
static void advance(server *self) {
  int count = 0;
  assert_int_equal(curl_multi_perform(self->client, &count), CURLM_OK);
  CURLMsg *message = curl_multi_info_read(self->client, &count);
  if (!message) {
    curl_multi_poll(self->client, NULL, 0, 5, NULL);
    return;
  }
  call *ended = self->calls;
  while (ended->transfer != message->easy_handle) ended = ended->next;
  ended->done = true;
  if (message->data.result == CURLE_OK)
    curl_easy_getinfo(ended->transfer, CURLINFO_RESPONSE_CODE, &ended->status);
  curl_easy_getinfo(ended->transfer, CURLINFO_NUM_CONNECTS, &ended->new_connections);
  curl_easy_getinfo(ended->transfer, CURLINFO_SIZE_UPLOAD_T, &ended->uploaded);
  curl_multi_remove_handle(self->client, ended->transfer);
}

void server_await_worker(server *self) {
  for (;;) {
    char byte = 0;
    ssize_t size = recv(self->gate, &byte, 1, MSG_DONTWAIT);
    assert_int_not_equal(size, 0); /* the daemon has died */
    if (size > 0) return;
    advance(self);
  }
}

const char *server_log(server *self) {
  free(self->log_text);
  self->log_text = read_descriptor(self->log);
  return self->log_text;
}

const char *server_await_log(server *self, const char *part) {
  while (!strstr(server_log(self), part)) {
    if (process_has_ended(self->process)) assert_contains(server_log(self), part);
    advance(self);
  }
  return self->log_text;
}

void server_open_gate(const server *self) {
  assert_int_equal(send(self->gate, "", 1, MSG_NOSIGNAL), 1);
}

static size_t collect_header(char *line, size_t one, size_t size, void *context) {
  (void)one;
  call *self = context;
  char text[1024];
  snprintf(text, sizeof text, "%.*s", (int)size, line);
  text[strcspn(text, "\r\n")] = '\0';
  self->reply_headers = curl_slist_append(self->reply_headers, text);
  return size;
}

static size_t collect(char *bytes, size_t one, size_t size, void *context) {
  (void)one;
  call *self = context;
  char *body = realloc(self->body, self->size + size + 1);
  if (!body) return 0;
  memcpy(body + self->size, bytes, size);
  self->body = body;
  self->size += size;
  body[self->size] = '\0';
  return size;
}

call *http_begin(server *self, request what) {
  call *made = malloc(sizeof *made);
  assert_non_null(made);
  CURL *transfer = curl_easy_init();
  *made = (call){.transfer = transfer, .body = calloc(1, 1), .next = self->calls};
  self->calls = made;
  for (const char *const *header = what.headers; header && *header; header++)
    made->headers = curl_slist_append(made->headers, *header);
  char url[2048];
  snprintf(url, sizeof url, "%s%s", strncmp(what.path, "http://", 7) ? self->url : "", what.path);
  curl_easy_setopt(transfer, CURLOPT_URL, url);
  curl_easy_setopt(transfer, CURLOPT_PROXY, "");
  curl_easy_setopt(transfer, CURLOPT_TIMEOUT, (long)PATIENCE_SECONDS);
  curl_easy_setopt(transfer, CURLOPT_EXPECT_100_TIMEOUT_MS, 1000L * PATIENCE_SECONDS);
  curl_easy_setopt(transfer, CURLOPT_HTTPHEADER, made->headers);
  curl_easy_setopt(transfer, CURLOPT_HEADERFUNCTION, collect_header);
  curl_easy_setopt(transfer, CURLOPT_HEADERDATA, made);
  curl_easy_setopt(transfer, CURLOPT_WRITEFUNCTION, collect);
  curl_easy_setopt(transfer, CURLOPT_WRITEDATA, made);
  curl_easy_setopt(transfer, CURLOPT_CUSTOMREQUEST, what.method);
  if (what.method && !strcmp(what.method, "HEAD")) curl_easy_setopt(transfer, CURLOPT_NOBODY, 1L);
  if (what.body) {
    curl_easy_setopt(transfer, CURLOPT_POSTFIELDSIZE_LARGE,
                     (curl_off_t)(what.size ? what.size : strlen(what.body)));
    curl_easy_setopt(transfer, CURLOPT_POSTFIELDS, what.body);
  }
  assert_int_equal(curl_multi_add_handle(self->client, transfer), CURLM_OK);
  return made;
}

call *http_await_either(server *self, call *one, call *other) {
  while (!one->done && !other->done) advance(self);
  return one->done ? one : other;
}

call *http_await(server *self, call *pending) { return http_await_either(self, pending, pending); }

call *http_send(server *self, request what) { return http_await(self, http_begin(self, what)); }

call *http_get(server *self, const char *path) { return http_send(self, (request){.path = path}); }

call *http_post(server *self, const char *path, const char *body) {
  return http_send(self, (request){.path = path, .body = body});
}

const char *http_header(const call *reply, const char *name) {
  size_t length = strlen(name);
  for (const struct curl_slist *line = reply->reply_headers; line; line = line->next)
    if (!strncasecmp(line->data, name, length) && !strncmp(line->data + length, ": ", 2))
      return line->data + length + 2;
  return "";
}

void assert_problem(const call *reply, long status, const char *part_of_detail) {
  assert_contains(reply->body, part_of_detail);
  assert_int_equal(reply->status, status);
  assert_string_equal(http_header(reply, "Content-Type"), "application/problem+json");
}

double metric_value(const call *metrics, const char *series) {
  char start[256];
  snprintf(start, sizeof start, "\n%s ", series);
  assert_contains(metrics->body, start);
  const char *line = strstr(metrics->body, start);
  return line ? strtod(line + strlen(start), NULL) : 0;
}
