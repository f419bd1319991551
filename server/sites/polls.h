/* Answers polls from the cache or the store, and keeps those that wait for a refresh. */
#ifndef SERVER_SITES_POLLS_H
#define SERVER_SITES_POLLS_H

#include "server/pool.h"
#include "server/sites/cache.h"

typedef struct polls polls;

/* The caller's, until `answer` is called. */
typedef struct site_poll {
  char name[API_SITE_NAME_BYTES];
  api_format format;
  double wait; /* the most seconds to wait for what was accepted before the poll */
  /* Called once, on any thread. It takes over `found`, which is NULL if memory ran out. */
  void (*answer)(void *context, view *found);
  bool (*abandoned)(void *context); /* nobody waits for the answer any more */
  void *context;
  /* The rest is ours. */
  polls *owner;
  double deadline;
  int64_t revision; /* that it waits for; 0 until the store was asked */
  pool_task task;
  LIST_ENTRY(site_poll) waiting;
} site_poll;

polls *polls_start(store *database, pool *readers, size_t cache_bytes);
/* From now on no poll waits. */
void polls_drain(polls *self);
/* Every poll must have been answered. Accepts NULL. */
void polls_free(polls *self);

/* Never blocks. A view to release, or NULL if the store must be asked. */
view *polls_cached(polls *self, const char *name, api_format format);
/* Never blocks. Asks the store. */
void polls_ask(polls *self, site_poll *poll);
/* After this process has changed a site or its result. */
void polls_changed(polls *self, const char *name);

#endif
