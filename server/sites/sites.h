/* Monitored sites: the store's threads, the refresher, and the cache that answers polls. */
#ifndef SERVER_SITES_SITES_H
#define SERVER_SITES_SITES_H

#include "api/site/summary.h"
#include "server/pool.h"
#include "server/settings.h"

typedef struct sites sites;
struct store;

/* Resumes the refreshes that were pending. All three must outlive it. NULL without memory or
 * threads. */
sites *sites_start(const settings *options, struct store *database, pool *workers);
/* When shutdown begins: answers the waiting polls, and abandons the refreshes, which stay pending
 * in the store. */
void sites_drain(sites *self);
/* After the last request has ended, and before the workers and the store go. Accepts NULL. */
void sites_free(sites *self);

/* The threads that read the store, and those that write it. Neither queue behind a computation. */
pool *sites_store_pool(const sites *self);
pool *sites_write_pool(const sites *self);
struct polls *sites_polls(const sites *self);
/* After a write to a site, and before it is acknowledged. */
void sites_changed(sites *self, const char *name);
/* Counts the sites, and calls `visit` for each, by name, until that sets `*enough`. The status
 * lives only for the call. False if the store failed. It blocks, so call it on the store's pool. */
bool sites_visit(sites *self, void (*visit)(const api_site_status *site, void *context),
                 void *context, const bool *enough, size_t *count);

#endif
