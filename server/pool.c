#include "server/pool.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "server/ticker.h"

enum { EXTRA_PLACES = 8, NICENESS = 10 };
/* A worker that has spent this many seconds on one task will not be free soon. */
static const double LONG_TASK = 0.02;

typedef struct {
  pool *owner;
  pthread_t thread;
  double began; /* its task; INFINITY without one */
} worker;

struct pool {
  pool_kind kind;
  _Atomic double polled_at;
  pthread_mutex_t lock;
  pthread_cond_t wake, wake_express;
  TAILQ_HEAD(task_list, pool_task) tasks;
  size_t free_places, free_extras; /* running and waiting tasks each take one */
  bool closing, has_express;
  pthread_t express;
  size_t workers, busy, queued, capacity;
  worker crew[];
};

static void dequeue(pool *self, pool_task *task) {
  TAILQ_REMOVE(&self->tasks, task, waiting);
  self->queued--;
}

/* Called with the lock, which it lets go meanwhile. */
static void conclude(pool *self, const pool_task *task) {
  if (task->extra)
    self->free_extras++;
  else if (!task->unlimited)
    self->free_places++;
  pthread_mutex_unlock(&self->lock);
  if (task->done) task->done(task->context);
  pthread_mutex_lock(&self->lock);
}

/* On Linux each thread has a priority of its own. */
static void set_priority(const pool *self) {
  const id_t thread = (id_t)gettid();
  if (self->kind == POOL_COMPUTES)
    setpriority(PRIO_PROCESS, thread, getpriority(PRIO_PROCESS, thread) + NICENESS);
}

void pool_note_poll(pool *self) {
  atomic_store_explicit(&self->polled_at, ticker_now(), memory_order_relaxed);
}

void pool_give_way(const pool *self) {
  if (ticker_now() - self->polled_at < LONG_TASK) sched_yield();
}

static void *work(void *context) {
  worker *me = context;
  pool *self = me->owner;
  set_priority(self);
  pthread_mutex_lock(&self->lock);
  while (self->queued || !self->closing) {
    pool_task *task = TAILQ_FIRST(&self->tasks);
    if (task && task->stage == POOL_TRYING) task = TAILQ_NEXT(task, waiting);
    if (!task) {
      pthread_cond_wait(&self->wake, &self->lock);
      continue;
    }
    dequeue(self, task);
    const pool_task taken = *task;
    self->busy++;
    me->began = ticker_now();
    pthread_mutex_unlock(&self->lock);
    taken.run(taken.context);
    pthread_mutex_lock(&self->lock);
    me->began = INFINITY;
    self->busy--;
    conclude(self, &taken);
  }
  pthread_mutex_unlock(&self->lock);
  return NULL;
}

static bool held_up(const pool *self) {
  double oldest = INFINITY;
  for (size_t i = 0; i < self->workers; i++) oldest = fmin(oldest, self->crew[i].began);
  return self->busy == self->workers && ticker_now() - oldest > LONG_TASK;
}

/* The newest, so that a light task does not wait for the attempts at a backlog of heavy ones. */
static pool_task *to_attempt(const pool *self) {
  pool_task *task = TAILQ_LAST(&self->tasks, task_list);
  while (task && !(task->attempt && task->stage == POOL_UNTRIED))
    task = TAILQ_PREV(task, task_list, waiting);
  return task;
}

static void *work_express(void *context) {
  pool *self = context;
  set_priority(self);
  pthread_mutex_lock(&self->lock);
  while (!self->closing) {
    pool_task *task = to_attempt(self);
    if (!task || !held_up(self)) {
      if (task)
        ticker_wait(&self->wake_express, &self->lock, LONG_TASK / 2);
      else
        pthread_cond_wait(&self->wake_express, &self->lock);
      continue;
    }
    task->stage = POOL_TRYING;
    pthread_mutex_unlock(&self->lock);
    const bool finished = task->attempt(task->context);
    pthread_mutex_lock(&self->lock);
    task->stage = POOL_TRIED;
    const pool_task tried = *task;
    if (finished || task->extra) dequeue(self, task);
    pthread_cond_broadcast(&self->wake);
    if (finished || tried.extra) conclude(self, &tried);
  }
  pthread_mutex_unlock(&self->lock);
  return NULL;
}

pool *pool_create(pool_kind kind, size_t workers, size_t queue) {
  pool *self = calloc(1, sizeof *self + workers * sizeof(worker));
  if (!self) return NULL;
  pthread_mutex_init(&self->lock, NULL);
  pthread_cond_init(&self->wake, NULL);
  pthread_cond_init(&self->wake_express, NULL);
  self->kind = kind;
  TAILQ_INIT(&self->tasks);
  self->free_places = workers + queue;
  self->free_extras = EXTRA_PLACES;
  self->capacity = queue;
  for (; self->workers < workers; self->workers++) {
    worker *one = &self->crew[self->workers];
    *one = (worker){.owner = self, .began = INFINITY};
    if (pthread_create(&one->thread, NULL, work, one) != 0) {
      pool_free(self);
      return NULL;
    }
  }
  return self;
}

bool pool_submit(pool *self, pool_task *task) {
  pthread_mutex_lock(&self->lock);
  const bool express =
      task->attempt && self->busy + self->queued >= self->workers && !self->closing;
  /* Most pools never need the thread. */
  if (express && !self->has_express)
    self->has_express = pthread_create(&self->express, NULL, work_express, self) == 0;
  const bool fits = task->unlimited || self->free_places > 0;
  task->extra = !fits && express && self->has_express && self->free_extras > 0 && held_up(self);
  const bool accepted = (fits || task->extra) && !self->closing;
  if (accepted) {
    if (!task->unlimited) --*(task->extra ? &self->free_extras : &self->free_places);
    self->queued++;
    task->stage = POOL_UNTRIED;
    TAILQ_INSERT_TAIL(&self->tasks, task, waiting);
  }
  pthread_mutex_unlock(&self->lock);
  if (accepted) pthread_cond_signal(&self->wake);
  if (accepted && express) pthread_cond_signal(&self->wake_express);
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
  pthread_cond_signal(&self->wake_express);
  pthread_mutex_unlock(&self->lock);
  if (self->has_express) pthread_join(self->express, NULL);
  for (size_t i = 0; i < self->workers; i++) pthread_join(self->crew[i].thread, NULL);
  pthread_cond_destroy(&self->wake);
  pthread_cond_destroy(&self->wake_express);
  pthread_mutex_destroy(&self->lock);
  free(self);
}
