/* The tables, and how an older database is brought up to them. */
#ifndef SERVER_STORE_SCHEMA_H
#define SERVER_STORE_SCHEMA_H

#include "server/store/store.h"

/* Step n takes version n to n + 1, by a NULL-terminated list of statements. 0 is no tables. */
typedef struct {
  const char *const *const *steps;
  int64_t version;
} store_schema;

extern const store_schema schema_current;

/* Only reads. Refuses a database that is newer than `schema`. */
store_status schema_check(store *self, const store_schema *schema, int64_t *version,
                          store_reply *reply);
/* Runs every missing step, or none. */
store_status schema_migrate(store *self, const store_schema *schema, store_reply *reply);

#endif
