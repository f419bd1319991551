#include "server/sites/sites.h"

#include <stdio.h>
#include <stdlib.h>

#include "server/sites/records.h"
#include "server/sites/refresher.h"

/* Writes wait for the disk, so they have threads apart from the reads. */
enum { READERS = 3, WRITERS = 2, VISIT_PAGE = 500 };

struct sites {
  store *database;
  pool *readers, *writers;
  polls *clients;
  refresher *refreshes;
};

sites *sites_start(const settings *options, store *database, pool *workers) {
  sites *self = malloc(sizeof *self);
  if (!self) return NULL;
  *self = (sites){.database = database,
                  .readers = pool_create(POOL_ANSWERS, READERS, options->max_connections),
                  .writers = pool_create(POOL_ANSWERS, WRITERS, options->max_connections)};
  if (self->readers && self->writers)
    self->clients = polls_start(database, self->readers, options->site_cache);
  if (self->clients) self->refreshes = refresher_start(database, workers, self->clients, options);
  if (self->refreshes) return self;
  sites_free(self);
  return NULL;
}

void sites_drain(sites *self) {
  refresher_drain(self->refreshes);
  polls_drain(self->clients);
}

void sites_free(sites *self) {
  if (!self) return;
  pool_free(self->writers);
  refresher_free(self->refreshes);
  pool_free(self->readers);
  polls_free(self->clients);
  free(self);
}

pool *sites_store_pool(const sites *self) { return self->readers; }

pool *sites_write_pool(const sites *self) { return self->writers; }

polls *sites_polls(const sites *self) { return self->clients; }

void sites_changed(sites *self, const char *name) {
  polls_changed(self->clients, name);
  refresher_nudge(self->refreshes);
}

bool sites_visit(sites *self, void (*visit)(const api_site_status *site, void *context),
                 void *context, const bool *enough, size_t *count) {
  char last[API_SITE_NAME_BYTES] = "";
  store_sites page = {.more = true};
  store_reply reply = {0};
  store_totals totals = {0};
  bool good = store_count(self->database, &totals, &reply) == STORE_OK;
  *count = (size_t)totals.sites;
  while (good && page.more && !*enough) {
    good = store_list_sites(self->database, last[0] ? last : NULL, VISIT_PAGE, &page, &reply) ==
           STORE_OK;
    for (size_t i = 0; good && !*enough && i < page.count; i++) {
      const api_site site = record_site(&page.items[i]);
      good = api_site_visit(&site, visit, context);
      snprintf(last, sizeof last, "%s", site.name);
    }
    store_reply_free(&reply);
  }
  return good;
}
