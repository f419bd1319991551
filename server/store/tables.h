/* What the files that hold the store's SQL share.
 *
 * Locking, for databases with several writers: whatever changes a site locks its row in `sites`
 * first. Creating or deleting one locks `aerd_store` before that. */
#ifndef SERVER_STORE_TABLES_H
#define SERVER_STORE_TABLES_H

#include "server/store/transaction.h"

/* Each returns the site's revision, or fails the transaction with STORE_NO_SITE. */
int64_t site_require(transaction *t, const char *name);
int64_t site_lock(transaction *t, const char *name);
/* Gives a locked site the revision after `revision`, returns it, and marks a refresh as due. */
int64_t site_change(transaction *t, const char *name, int64_t revision, int64_t added_snapshots);

/* Applies the retention settings to a locked site. */
void retention_apply(transaction *t, const store_settings *settings, const char *name,
                     size_t window);

/* Makes every claimed refresh due. If that fails, as on a full disk, the leases just run out. */
void refresh_end_leases(store *self);

#endif
