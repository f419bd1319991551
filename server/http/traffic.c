#include "server/http/traffic.h"

#include <time.h>

void traffic_init(traffic *self) {
  *self = (traffic){.lock = PTHREAD_MUTEX_INITIALIZER};
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
  pthread_cond_init(&self->emptied, &attributes);
  pthread_condattr_destroy(&attributes);
}

void traffic_destroy(traffic *self) {
  pthread_cond_destroy(&self->emptied);
  pthread_mutex_destroy(&self->lock);
}

bool traffic_enter(traffic *self) {
  pthread_mutex_lock(&self->lock);
  bool open = !self->closed;
  if (open) self->count++;
  pthread_mutex_unlock(&self->lock);
  return open;
}

void traffic_leave(traffic *self) {
  pthread_mutex_lock(&self->lock);
  if (--self->count == 0 && self->closed) pthread_cond_broadcast(&self->emptied);
  pthread_mutex_unlock(&self->lock);
}

void traffic_close(traffic *self) {
  pthread_mutex_lock(&self->lock);
  self->closed = true;
  pthread_mutex_unlock(&self->lock);
}

bool traffic_await(traffic *self, size_t seconds) {
  struct timespec until;
  clock_gettime(CLOCK_MONOTONIC, &until);
  until.tv_sec += (time_t)seconds;
  pthread_mutex_lock(&self->lock);
  int error = 0;
  while (self->count > 0 && !error)
    error = pthread_cond_timedwait(&self->emptied, &self->lock, &until);
  bool empty = self->count == 0;
  pthread_mutex_unlock(&self->lock);
  return empty;
}
