/* Replies to polls, ready to send, within a budget of bytes. Any thread may call. */
#ifndef SERVER_SITES_CACHE_H
#define SERVER_SITES_CACHE_H

#include <stdatomic.h>
#include <sys/queue.h>

#include "api/site/site.h"
#include "server/asset.h"
#include "server/store/store.h"

/* One site's reconstruction in one format, or the reason that there is none. It is shared, and does
 * not change. */
typedef struct view {
  int status;
  asset content;
  char tag[20]; /* the ETag: a hash of the content, so that every replica gives the same */
  char caveats[API_CAVEAT_BYTES];
  store_state state;
  /* The rest is the cache's. */
  char name[API_SITE_NAME_BYTES];
  api_format format;
  atomic_size_t holders;
  double checked_at; /* when the store last agreed */
  LIST_ENTRY(view) bucket;
  TAILQ_ENTRY(view) use;
  char bytes[];
} view;

/* Frees reply.body. NULL without memory. */
view *view_create(const char *name, api_format format, const store_state *state, api_reply reply);
/* Takes a view, or NULL. */
void view_release(void *held);

typedef struct cache cache;

/* Taken before reading the store, so that a write in between cannot leave an old view as fresh. */
typedef struct {
  size_t writes;
  double time;
} cache_ticket;

cache *cache_create(size_t budget);
void cache_free(cache *self);
/* A view for the caller to release, if the store agreed with it in the last `seconds`. */
view *cache_find(cache *self, const char *name, api_format format, double seconds);
cache_ticket cache_begin(cache *self, const char *name);
/* Records that the store agreed with `held`, which stays the caller's to release. */
void cache_keep(cache *self, view *held, cache_ticket ticket);
/* After every write to the site, and before that is acknowledged. */
void cache_forget(cache *self, const char *name);

#endif
