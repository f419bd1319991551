#include "server/http/traffic.h"

#include "server/ticker.h"

void traffic_init(traffic *self) {
  *self = (traffic){.lock = PTHREAD_MUTEX_INITIALIZER, .emptied = PTHREAD_COND_INITIALIZER};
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
  pthread_mutex_lock(&self->lock);
  while (self->count > 0)
    if (!ticker_wait(&self->emptied, &self->lock, (double)seconds)) break;
  bool empty = self->count == 0;
  pthread_mutex_unlock(&self->lock);
  return empty;
}
