/* Removing old snapshots and history rows. */
#include "server/store/tables.h"

/* The time of the row that has $2 newer ones, or NULL, which matches nothing. */
#define BEHIND(table) \
  "(SELECT taken_at FROM " table " WHERE site = $1 ORDER BY taken_at DESC LIMIT 1 OFFSET $2)"
/* `+ 0` steers the planner to the index of ages, where the rows to remove are the first few. */
#define RULES(table)                                                             \
  {                                                                              \
    "DELETE FROM " table " WHERE site = $1 AND taken_at <= " BEHIND(table),      \
        "DELETE FROM " table                                                     \
        " WHERE site = $1 AND stored_at < $3 AND taken_at + 0 <= " BEHIND(table) \
  }

typedef struct {
  const char *by_count, *by_age;
} rules;

/* Spares the newest `spared`, and returns how many went. */
static int64_t prune(transaction *t, const store_settings *settings, rules sql, const char *name,
                     size_t spared) {
  int64_t removed = 0, seconds = settings->retain_seconds;
  size_t count = settings->retain_count;
  if (count) {
    SQL(t, sql.by_count, sql_text(name), sql_count(count > spared ? count : spared));
    removed += sql_changes(t);
  }
  if (seconds > 0 && seconds < t->now / 1000000) {
    SQL(t, sql.by_age, sql_text(name), sql_count(spared), sql_integer(t->now - seconds * 1000000));
    removed += sql_changes(t);
  }
  return removed;
}

void retention_apply(transaction *t, const store_settings *settings, const char *name,
                     size_t window) {
  prune(t, settings, (rules)RULES("history"), name, 1);
  int64_t removed = prune(t, settings, (rules)RULES("snapshots"), name, window);
  if (removed)
    SQL(t, "UPDATE sites SET snapshots = snapshots - $2 WHERE name = $1", sql_text(name),
        sql_integer(removed));
}
