/* A fixed set of worker threads behind a bounded first-in, first-out queue. */
#ifndef SERVER_POOL_H
#define SERVER_POOL_H

#include <stdbool.h>
#include <stddef.h>

/* The submitter owns a task, and keeps it alive until `done` is called, or `run` if there is no
 * `done`. */
typedef struct pool_task {
  void (*run)(void *context);
  /* Called once the task's place is free again, so whoever it notifies can submit at once. */
  void (*done)(void *context);
  void *context;
  bool unlimited; /* takes no place in the queue: the submitter bounds the number of these */
  struct pool_task *next; /* the pool's */
} pool_task;

typedef struct pool pool;

/* `queue` tasks may wait beside the `workers` that run. NULL if the threads cannot start. */
pool *pool_create(size_t workers, size_t queue);
/* From any thread; never waits. False if the queue is full or the pool is closing. */
bool pool_submit(pool *self, pool_task *task);

typedef struct {
  size_t workers, busy;
  size_t queued, capacity; /* tasks that wait for a worker, and how many may */
} pool_load;

pool_load pool_measure(pool *self);
/* Finishes every accepted task first. Accepts NULL. */
void pool_free(pool *self);

#endif
