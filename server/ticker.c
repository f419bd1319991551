#include "server/ticker.h"

#include <stdlib.h>
#include <time.h>

enum { SECOND = 1000000000 }; /* nanoseconds */

struct ticker {
  pthread_t thread;
  pthread_mutex_t lock;
  pthread_cond_t wake;
  bool nudged, stopping;
  void (*tick)(void *context);
  void *context;
};

double ticker_now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

bool ticker_wait(pthread_cond_t *condition, pthread_mutex_t *lock, double seconds) {
  struct timespec due;
  clock_gettime(CLOCK_MONOTONIC, &due);
  const long long nanoseconds = due.tv_nsec + (long long)(seconds * SECOND);
  due.tv_sec += (time_t)(nanoseconds / SECOND);
  due.tv_nsec = (long)(nanoseconds % SECOND);
  return pthread_cond_clockwait(condition, lock, CLOCK_MONOTONIC, &due) == 0;
}

static bool await_turn(ticker *self) {
  pthread_mutex_lock(&self->lock);
  while (!self->nudged && !self->stopping)
    if (!ticker_wait(&self->wake, &self->lock, 0.25)) break;
  self->nudged = false;
  const bool stopping = self->stopping;
  pthread_mutex_unlock(&self->lock);
  return !stopping;
}

static void *run(void *context) {
  ticker *self = context;
  while (await_turn(self)) self->tick(self->context);
  return NULL;
}

static void release(ticker *self) {
  pthread_cond_destroy(&self->wake);
  pthread_mutex_destroy(&self->lock);
  free(self);
}

ticker *ticker_start(void (*tick)(void *context), void *context) {
  ticker *self = malloc(sizeof *self);
  if (!self) return NULL;
  *self = (ticker){.tick = tick, .context = context};
  pthread_cond_init(&self->wake, NULL);
  pthread_mutex_init(&self->lock, NULL);
  if (pthread_create(&self->thread, NULL, run, self) == 0) return self;
  release(self);
  return NULL;
}

static void raise_flag(ticker *self, bool *flag) {
  pthread_mutex_lock(&self->lock);
  *flag = true;
  pthread_cond_signal(&self->wake);
  pthread_mutex_unlock(&self->lock);
}

void ticker_nudge(ticker *self) { raise_flag(self, &self->nudged); }

void ticker_free(ticker *self) {
  if (!self) return;
  raise_flag(self, &self->stopping);
  pthread_join(self->thread, NULL);
  release(self);
}
