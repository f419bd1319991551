/* Watches the open connections for what libmicrohttpd cannot see: senders and readers that trickle,
 * and clients that leave while their request is parked. It ends a connection by shutting its socket
 * down, and libmicrohttpd does the rest. */
#ifndef SERVER_HTTP_WATCHDOG_H
#define SERVER_HTTP_WATCHDOG_H

#include "server/settings.h"

typedef struct watchdog watchdog;
typedef struct watched watched;

typedef enum {
  WATCH_IDLE,     /* until a request's headers are in */
  WATCH_TRANSFER, /* a body comes, or a reply goes */
  WATCH_WORK,
} watch_phase;

/* Raises the limit on open files, and returns how many of `wanted` connections fit under it. */
size_t watchdog_capacity(size_t wanted);
/* NULL without memory or a thread. */
watchdog *watchdog_start(const settings *options, size_t capacity);
/* Accepts NULL. */
void watchdog_free(watchdog *self);
/* Memory is short, so stalled transfers must go. From any thread. */
void watchdog_press(watchdog *self);

/* NULL without memory. */
watched *watchdog_add(watchdog *self, int socket);
/* Before the socket is closed. Accepts NULL. */
void watchdog_remove(watchdog *self, watched *link);
void watched_enter(watched *link, watch_phase phase);
bool watched_left(const watched *link);

#endif
