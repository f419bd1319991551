/* Where sites, their snapshots and their results are kept (docs/storage.md).
 *
 * The store holds text and bytes, and does not look inside them. Every call is safe from any
 * thread, is one transaction, and is on disk when it returns STORE_OK. Writes wait for the disk;
 * reads do not wait for writes. Times are microseconds since 1970. */
#ifndef SERVER_STORE_STORE_H
#define SERVER_STORE_STORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
  STORE_OK,
  STORE_DUPLICATE,      /* every snapshot was there already, with the same bytes; no failure */
  STORE_CONFLICT,       /* a snapshot's time is taken by other bytes */
  STORE_NO_SITE,        /* no site has this name */
  STORE_NOT_FOUND,      /* the site is there, but not this snapshot; or no refresh is due */
  STORE_TOO_MANY_SITES, /* max_sites is reached */
  STORE_LOST,           /* the claim was taken over, or its site deleted */
  STORE_FULL,           /* the disk is full; nothing was changed */
  STORE_UNAVAILABLE,    /* the database or memory failed; try again later */
  STORE_REFUSED,        /* store_open: not an aerd database, or a newer one */
} store_status;

/* Owns what calls hand back, and words their failures. Start from {0}; it may serve many calls,
 * and what they returned stays valid until store_reply_free. */
typedef struct {
  char message[400]; /* for the latest status other than STORE_OK: the cause and the remedy */
  void *memory;
} store_reply;
void store_reply_free(store_reply *reply);

/* Bytes that the store returns are followed by a NUL. `data` is NULL where there are none. */
typedef struct {
  const char *data;
  size_t size;
} store_bytes;

/* ---- Opening ---- */

/* 0 means no limit. Retention is applied to a site whenever a refresh of it finishes, and never
 * removes a snapshot of its window or its newest history row. */
typedef struct {
  const char *location; /* the path of a SQLite file, created if missing; or a URL */
  size_t max_sites;
  int64_t retain_seconds; /* since a snapshot or history row was stored, whatever its own time */
  size_t retain_count;    /* snapshots, and history rows, for each site */
} store_settings;

typedef struct store store;

store_status store_open(const store_settings *settings, store **opened, store_reply *reply);
/* No call may be running. Accepts NULL. */
void store_close(store *self);
/* One cheap read: can the database be reached? A full disk still can. */
store_status store_check(store *self, store_reply *reply);
/* Everything or nothing, into a store without sites. The two must be different databases. */
store_status store_copy(store *source, store *target, store_reply *reply);
/* The clock behind every `_at` below. */
int64_t store_now(void);

/* ---- Sites ---- */

/* A revision grows with each change to a site's definition or snapshots, and never repeats for a
 * name, even after a delete. A refresh is due or running while `refreshed < revision`. What
 * store_get_result returns changes only together with `refreshed` (and `revision` itself). */
typedef struct {
  int64_t revision;
  int64_t refreshed;       /* the revision that the last finished refresh covers, good or not */
  int64_t result_revision; /* the one that the stored result covers; 0 without a result */
  int64_t created_at, changed_at;
  int64_t refreshed_at, result_at; /* 0 for never */
  int64_t snapshots;               /* how many are stored */
  bool failed;                     /* the last finished refresh failed */
} store_state;

/* Which of the byte fields are filled depends on the call. */
typedef struct {
  const char *name;
  store_state state;
  size_t window;
  store_bytes definition;
  store_bytes summary, result; /* of the last good refresh */
  store_bytes failure;         /* of the last refresh, if it failed */
} store_site;

/* Creates or replaces, and marks a refresh as due. Putting the same again changes nothing. */
store_status store_put_site(store *self, const char *name, store_bytes definition, size_t window,
                            bool *created, store_reply *reply);
/* With its snapshots, result and history. */
store_status store_delete_site(store *self, const char *name, store_reply *reply);
/* The cheapest read, for polls. */
store_status store_get_state(store *self, const char *name, store_state *state, store_reply *reply);
/* Fills definition, summary and failure. */
store_status store_get_site(store *self, const char *name, store_site *site, store_reply *reply);
/* Fills result, summary and failure. STORE_OK also when there is no result yet. */
store_status store_get_result(store *self, const char *name, store_site *site, store_reply *reply);

typedef struct {
  store_site *items;
  size_t count;
  bool more;
} store_sites;
/* In the byte order of their names, after the name `after` (NULL from the start). Fills summary
 * and failure. */
store_status store_list_sites(store *self, const char *after, size_t limit, store_sites *page,
                              store_reply *reply);

typedef struct {
  int64_t sites;
  int64_t pending; /* sites whose refresh is due or running */
} store_totals;
store_status store_count(store *self, store_totals *totals, store_reply *reply);

/* ---- Snapshots and history: series of bytes, keyed by site and time ---- */

typedef struct {
  int64_t time;
  store_bytes body;
  int64_t stored_at; /* set by the store */
} store_entry;

/* For the next page, move `from` (or `to`, if newest_first) one past the last time returned. */
typedef struct {
  int64_t from, to; /* both included; INT64_MIN and INT64_MAX for all */
  size_t limit;     /* entries at most */
  size_t max_bytes; /* of all bodies, 0 for no cap; the first entry is returned regardless */
  bool newest_first;
} store_range;

typedef struct {
  store_entry *items;
  size_t count;
  bool more; /* the range holds further entries */
} store_entries;

typedef struct {
  size_t stored;    /* how many were new */
  size_t conflict;  /* with STORE_CONFLICT, the index of the first at fault */
  int64_t revision; /* the site's, which covers them all */
} store_added;
/* All or none. STORE_OK if any was new, and then a refresh is due. */
store_status store_add_snapshots(store *self, const char *name, const store_entry *snapshots,
                                 size_t count, store_added *added, store_reply *reply);
store_status store_get_snapshot(store *self, const char *name, int64_t time, store_entry *snapshot,
                                store_reply *reply);
/* Also removes the history row of that time, and marks a refresh as due. */
store_status store_delete_snapshot(store *self, const char *name, int64_t time, store_reply *reply);
store_status store_list_snapshots(store *self, const char *name, store_range range,
                                  store_entries *page, store_reply *reply);
/* The newest `count` that fit in max_bytes (as in store_range), oldest first. Here `more` says
 * that max_bytes left some of the `count` out. */
store_status store_latest_snapshots(store *self, const char *name, size_t count, size_t max_bytes,
                                    store_entries *latest, store_reply *reply);
store_status store_list_history(store *self, const char *name, store_range range,
                                store_entries *page, store_reply *reply);

/* ---- Refreshes: claim, read store_latest_snapshots, compute, finish ---- */

/* A site has at most one live claim. Its pointers belong to the reply given to store_claim. */
typedef struct {
  const char *name;
  store_bytes definition;
  size_t window;
  int64_t revision;  /* snapshots read after the claim cover at least this */
  int64_t token;     /* tells this claim from any other */
  int64_t abandoned; /* claims in a row before this one that were neither finished nor released */
} store_claim;

/* Claims the refresh that has waited longest, for `lease_ms`; one whose lease ran out counts as
 * due. STORE_NOT_FOUND if there is none, which costs one indexed read and no write. Opening a
 * SQLite store ends the leases of the process before. */
store_status store_claim_refresh(store *self, int64_t lease_ms, store_claim *claim,
                                 store_reply *reply);
/* These three return STORE_LOST if the claim no longer holds. */
store_status store_renew_claim(store *self, const store_claim *claim, int64_t lease_ms,
                               store_reply *reply);
/* Gives the refresh back, to be claimed again at once. */
store_status store_release_claim(store *self, const store_claim *claim, store_reply *reply);

/* With `failure`, the last good result and summary stay, and the other fields are ignored.
 * Without, `result` and `summary` replace them, even if empty (a site with no snapshots). */
typedef struct {
  store_bytes failure;
  store_bytes result, summary;
  store_bytes history;  /* if any, the history row of the snapshot at history_time, if it exists */
  int64_t history_time; /* the time of the newest snapshot covered */
} store_outcome;
/* Ends the claim. If the site changed meanwhile, another refresh is due at once. */
store_status store_finish_refresh(store *self, const store_claim *claim,
                                  const store_outcome *outcome, store_reply *reply);

#endif
