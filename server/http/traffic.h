/* Counts the requests under way, so that shutdown can wait for them. Any thread may call. */
#ifndef SERVER_HTTP_TRAFFIC_H
#define SERVER_HTTP_TRAFFIC_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* A count that can be closed to newcomers, and then awaited until it is zero. */
typedef struct {
  pthread_mutex_t lock;
  pthread_cond_t emptied;
  size_t count;
  atomic_bool closed;
} traffic;

void traffic_init(traffic *self);
void traffic_destroy(traffic *self);
/* False once closed. */
bool traffic_enter(traffic *self);
void traffic_leave(traffic *self);
void traffic_close(traffic *self);
/* False if some are left after `seconds`. */
bool traffic_await(traffic *self, size_t seconds);

#endif
