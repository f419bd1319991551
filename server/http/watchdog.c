#include "server/http/watchdog.h"

#include <linux/tcp.h>
#include <math.h>
#include <netinet/in.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/queue.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include "server/ticker.h"

/* When others want its place, a connection must move this much in each second. */
enum { PROGRESS_BYTES = 16 << 10, STALL_SECONDS = 1 };
enum { OTHER_FILES = 48 };

struct watched {
  int socket;
  _Atomic watch_phase phase;
  _Atomic double since;
  atomic_bool left;
  /* The rest is under the lock. */
  uint64_t moved;
  double moved_at;
  LIST_ENTRY(watched) others;
};

struct watchdog {
  const settings *options;
  ticker *clock;
  atomic_bool pressed;
  pthread_mutex_t lock;
  LIST_HEAD(, watched) links;
  size_t count, capacity;
};

static bool stalled(watched *link, double now) {
  struct tcp_info facts = {0};
  socklen_t size = sizeof facts;
  getsockopt(link->socket, IPPROTO_TCP, TCP_INFO, &facts, &size);
  const uint64_t moved = facts.tcpi_bytes_acked + facts.tcpi_bytes_received;
  if (moved >= link->moved + PROGRESS_BYTES) {
    link->moved = moved;
    link->moved_at = now;
  }
  return now - fmax(link->since, link->moved_at) > STALL_SECONDS;
}

static bool must_go(const watchdog *self, watched *link, bool pressed) {
  const watch_phase phase = link->phase;
  const double now = ticker_now(), age = now - link->since;
  const bool full = self->count >= self->capacity;
  if (phase == WATCH_IDLE)
    return age > (full ? STALL_SECONDS : (double)self->options->idle_timeout);
  if (phase == WATCH_TRANSFER)
    return (stalled(link, now) && (full || pressed)) ||
           age > (double)self->options->transfer_timeout;
  if (poll(&(struct pollfd){.fd = link->socket, .events = POLLRDHUP}, 1, 0) > 0) link->left = true;
  return false;
}

static void tick(void *context) {
  watchdog *self = context;
  const bool pressed = atomic_exchange(&self->pressed, false);
  pthread_mutex_lock(&self->lock);
  for (watched *link = LIST_FIRST(&self->links); link; link = LIST_NEXT(link, others))
    if (must_go(self, link, pressed)) shutdown(link->socket, SHUT_RDWR);
  pthread_mutex_unlock(&self->lock);
}

size_t watchdog_capacity(size_t wanted) {
  struct rlimit files;
  if (getrlimit(RLIMIT_NOFILE, &files) != 0 || files.rlim_cur >= wanted + OTHER_FILES)
    return wanted;
  files.rlim_cur = files.rlim_max < wanted + OTHER_FILES ? files.rlim_max : wanted + OTHER_FILES;
  setrlimit(RLIMIT_NOFILE, &files);
  return files.rlim_cur > OTHER_FILES ? files.rlim_cur - OTHER_FILES : 1;
}

watchdog *watchdog_start(const settings *options, size_t capacity) {
  watchdog *self = malloc(sizeof *self);
  if (!self) return NULL;
  *self = (watchdog){.options = options, .capacity = capacity, .lock = PTHREAD_MUTEX_INITIALIZER};
  self->clock = ticker_start(tick, self);
  if (self->clock) return self;
  free(self);
  return NULL;
}

void watchdog_free(watchdog *self) {
  if (self) ticker_free(self->clock);
  free(self);
}

void watchdog_press(watchdog *self) { self->pressed = true; }

watched *watchdog_add(watchdog *self, int socket) {
  watched *link = malloc(sizeof *link);
  if (!link) return NULL;
  *link = (watched){.socket = socket, .since = ticker_now()};
  pthread_mutex_lock(&self->lock);
  LIST_INSERT_HEAD(&self->links, link, others);
  self->count++;
  pthread_mutex_unlock(&self->lock);
  return link;
}

void watchdog_remove(watchdog *self, watched *link) {
  if (!link) return;
  pthread_mutex_lock(&self->lock);
  LIST_REMOVE(link, others);
  self->count--;
  pthread_mutex_unlock(&self->lock);
  free(link);
}

/* The time first, so that a new phase is never judged by the age of the one before. */
void watched_enter(watched *link, watch_phase phase) {
  link->since = ticker_now();
  link->phase = phase;
}

bool watched_left(const watched *link) { return link->left; }
