/* A thread that calls a function four times a second and whenever it is nudged. */
#ifndef SERVER_TICKER_H
#define SERVER_TICKER_H

#include <pthread.h>
#include <stdbool.h>

/* Seconds on a steady clock. It is coarse, and costs a few nanoseconds. */
double ticker_now(void);

/* Waits for the condition, on that clock. False once the seconds have passed. */
bool ticker_wait(pthread_cond_t *condition, pthread_mutex_t *lock, double seconds);

typedef struct ticker ticker;

/* NULL without memory or a thread. */
ticker *ticker_start(void (*tick)(void *context), void *context);
/* From any thread. One more call begins after this. */
void ticker_nudge(ticker *self);
/* Waits for a call that is under way. Accepts NULL. */
void ticker_free(ticker *self);

#endif
