/* A fixed set of worker threads behind a bounded first-in, first-out queue. */
#ifndef SERVER_POOL_H
#define SERVER_POOL_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/queue.h>

/* The submitter owns a task, and keeps it alive until `done` is called, or `run` if there is no
 * `done`. */
typedef struct pool_task {
  void (*run)(void *context);
  /* Optional. While long tasks hold the workers, one more thread calls this on a waiting task. It
   * must give up soon, and return false, unless it can finish. A task with an `attempt` may get in
   * though the queue is full; if the attempt fails, it is then `done` without having run. */
  bool (*attempt)(void *context);
  /* Called once the task's place is free again, so whoever it notifies can submit at once. */
  void (*done)(void *context);
  void *context;
  bool unlimited; /* takes no place in the queue: the submitter bounds the number of these */
  /* The rest is the pool's. */
  enum { POOL_UNTRIED, POOL_TRYING, POOL_TRIED } stage;
  bool extra;
  TAILQ_ENTRY(pool_task) waiting;
} pool_task;

typedef struct pool pool;

/* Threads that compute run at a lower priority than those that answer. */
typedef enum { POOL_ANSWERS, POOL_COMPUTES } pool_kind;

/* `queue` tasks may wait beside the `workers` that run. NULL if the threads cannot start. */
pool *pool_create(pool_kind kind, size_t workers, size_t queue);
/* From any thread; never waits. False if the queue is full or the pool is closing. */
bool pool_submit(pool *self, pool_task *task);

/* Priority alone lets a worker finish its time slice, and a poll would wait milliseconds for that.
 * So while polls are noted, long tasks give way often. Otherwise that costs them nothing. */
void pool_note_poll(pool *self);
void pool_give_way(const pool *self);

typedef struct {
  size_t workers, busy;
  size_t queued, capacity; /* tasks that wait for a worker, and how many may */
} pool_load;

pool_load pool_measure(pool *self);
/* Finishes every accepted task first. Accepts NULL. */
void pool_free(pool *self);

#endif
