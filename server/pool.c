#include "server/pool.h"

#include <pthread.h>
#include <stdlib.h>

struct pool {
  pthread_mutex_t lock;
  pthread_cond_t wake;
  pool_task *first, **last;
  size_t free_places; /* running and waiting tasks each take one */
  bool closing;
  size_t workers, busy, queued, capacity;
  pthread_t threads[];
};

/* NULL once the pool is closing and empty. */
static pool_task *take(pool *self) {
  pthread_mutex_lock(&self->lock);
  while (!self->first && !self->closing) pthread_cond_wait(&self->wake, &self->lock);
  pool_task *task = self->first;
  if (task) {
    self->first = task->next;
    self->queued--;
    self->busy++;
  }
  if (!self->first) self->last = &self->first;
  pthread_mutex_unlock(&self->lock);
  return task;
}

static void *work(void *context) {
  pool *self = context;
  for (pool_task *task = take(self); task; task = take(self)) {
    const pool_task taken = *task;
    taken.run(taken.context);
    pthread_mutex_lock(&self->lock);
    if (!taken.unlimited) self->free_places++;
    self->busy--;
    pthread_mutex_unlock(&self->lock);
    if (taken.done) taken.done(taken.context);
  }
  return NULL;
}

pool *pool_create(size_t workers, size_t queue) {
  pool *self = calloc(1, sizeof *self + workers * sizeof(pthread_t));
  if (!self) return NULL;
  pthread_mutex_init(&self->lock, NULL);
  pthread_cond_init(&self->wake, NULL);
  self->last = &self->first;
  self->free_places = workers + queue;
  self->capacity = queue;
  for (; self->workers < workers; self->workers++) {
    if (pthread_create(&self->threads[self->workers], NULL, work, self) != 0) {
      pool_free(self);
      return NULL;
    }
  }
  return self;
}

bool pool_submit(pool *self, pool_task *task) {
  pthread_mutex_lock(&self->lock);
  bool accepted = (task->unlimited || self->free_places > 0) && !self->closing;
  if (accepted) {
    if (!task->unlimited) self->free_places--;
    self->queued++;
    task->next = NULL;
    *self->last = task;
    self->last = &task->next;
  }
  pthread_mutex_unlock(&self->lock);
  if (accepted) pthread_cond_signal(&self->wake);
  return accepted;
}

pool_load pool_measure(pool *self) {
  pthread_mutex_lock(&self->lock);
  const pool_load load = {self->workers, self->busy, self->queued, self->capacity};
  pthread_mutex_unlock(&self->lock);
  return load;
}

void pool_free(pool *self) {
  if (!self) return;
  pthread_mutex_lock(&self->lock);
  self->closing = true;
  pthread_cond_broadcast(&self->wake);
  pthread_mutex_unlock(&self->lock);
  for (size_t i = 0; i < self->workers; i++) pthread_join(self->threads[i], NULL);
  pthread_cond_destroy(&self->wake);
  pthread_mutex_destroy(&self->lock);
  free(self);
}
