#include "server/ops/spool.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { BATCH_BYTES = 1 << 20, GATHER_MICROSECONDS = 5000, STOP_SECONDS = 2 };

typedef struct {
  size_t size;
  char bytes[BATCH_BYTES];
} batch;

/* One batch fills while the other is written. Static, since a writer that is stuck outlives
 * spool_stop. */
static batch batches[2], *filling = batches;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t wake = PTHREAD_COND_INITIALIZER;
static pthread_t writer;
static bool stopping;
static atomic_size_t dropped;

void spool_add(const char *line, size_t size) {
  pthread_mutex_lock(&lock);
  bool first = filling->size == 0;
  if (size <= BATCH_BYTES - filling->size) {
    memcpy(filling->bytes + filling->size, line, size);
    filling->size += size;
  } else {
    dropped++;
  }
  pthread_mutex_unlock(&lock);
  if (first) pthread_cond_signal(&wake);
}

size_t spool_dropped_lines(void) { return dropped; }

/* NULL once the spool is stopping and empty. */
static batch *take(void) {
  pthread_mutex_lock(&lock);
  while (!filling->size && !stopping) pthread_cond_wait(&wake, &lock);
  batch *full = filling->size ? filling : NULL;
  if (full) filling = full == batches ? batches + 1 : batches;
  pthread_mutex_unlock(&lock);
  return full;
}

static void write_out(const batch *lines) {
  const char *at = lines->bytes, *end = at + lines->size;
  while (at < end) {
    ssize_t size = write(STDERR_FILENO, at, (size_t)(end - at));
    if (size > 0)
      at += size;
    else if (size < 0 && (errno == EAGAIN || errno == EINTR))
      poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, -1);
    else
      break;
  }
  for (; at < end; at++)
    if (*at == '\n') dropped++;
}

static void *write_batches(void *unused) {
  for (batch *lines = take(); lines; lines = take()) {
    write_out(lines);
    lines->size = 0;
    /* Under load, a wake-up and a write for each line would cost as much as its request. */
    usleep(GATHER_MICROSECONDS);
  }
  return unused;
}

bool spool_start(void) { return pthread_create(&writer, NULL, write_batches, NULL) == 0; }

void spool_stop(void) {
  pthread_mutex_lock(&lock);
  stopping = true;
  pthread_mutex_unlock(&lock);
  pthread_cond_signal(&wake);
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_sec += STOP_SECONDS;
  if (pthread_timedjoin_np(writer, NULL, &until) != 0) pthread_detach(writer);
}
