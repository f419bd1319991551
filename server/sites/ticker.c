#include "server/sites/ticker.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <time.h>

enum { SECOND = 1000000000, PERIOD = SECOND / 4 }; /* nanoseconds */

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

static bool await_turn(ticker *self) {
  struct timespec due;
  clock_gettime(CLOCK_MONOTONIC, &due);
  due.tv_sec += (due.tv_nsec + PERIOD) / SECOND;
  due.tv_nsec = (due.tv_nsec + PERIOD) % SECOND;
  pthread_mutex_lock(&self->lock);
  while (!self->nudged && !self->stopping)
    if (pthread_cond_timedwait(&self->wake, &self->lock, &due) != 0) break;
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
  pthread_condattr_t steady;
  pthread_condattr_init(&steady);
  pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
  pthread_cond_init(&self->wake, &steady);
  pthread_condattr_destroy(&steady);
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
