/* Claims the refreshes that are due, has the workers compute them, and stores what comes out.
 *
 * What is due is known only to the store, so a restart or a second process needs nothing special,
 * and all that arrives during one refresh of a site merges into the next. */
#ifndef SERVER_SITES_REFRESHER_H
#define SERVER_SITES_REFRESHER_H

#include "server/settings.h"
#include "server/sites/polls.h"

typedef struct refresher refresher;

refresher *refresher_start(store *database, pool *workers, polls *clients, const settings *options);
/* A refresh has become due. */
void refresher_nudge(refresher *self);
/* Stops the computations, and claims no more. */
void refresher_drain(refresher *self);
/* Waits for the workers, and gives unfinished claims back. Accepts NULL. */
void refresher_free(refresher *self);

#endif
