/* Claims and results, on any database. A lease of 0 stands for one that has run out. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/subject.h"

static void a_burst_is_one_refresh_and_a_later_change_another(void **state) {
  subject *s = *state;
  put(s, "river", 7);
  add(s, "river", 1, "u");
  add(s, "river", 2, "u");
  store_claim first = claim(s, "river", HOUR_MS);
  assert_bytes(first.definition, "river");
  assert_int_equal(first.window, 7);
  assert_int_equal(first.revision, state_of(s, "river").revision);
  add(s, "river", 3, "u");
  assert_none_due(s);

  store_outcome how = good("two", 2);
  OK(s, store_finish_refresh, &first, &how);
  store_site site = result_of(s, "river");
  assert_bytes(site.result, "two");
  assert_int_equal(site.state.refreshed, first.revision);
  assert_int_equal(site.state.result_revision, first.revision);
  assert_true(site.state.revision > first.revision);

  refresh(s, "river", good("three", 3));
  assert_int_equal(state_of(s, "river").refreshed, site.state.revision);
  assert_times(history_of(s, "river"), "2 3");
  assert_none_due(s);
}

static void a_busy_site_does_not_starve_the_others(void **state) {
  subject *s = *state;
  put(s, "busy", 1);
  put(s, "quiet", 1);
  add(s, "busy", 1, "u");
  store_claim busy = claim(s, "busy", HOUR_MS);
  add(s, "busy", 2, "u");
  OK(s, store_finish_refresh, &busy, &(store_outcome){0});
  claim(s, "quiet", HOUR_MS);
  claim(s, "busy", HOUR_MS);
}

static void a_failure_keeps_the_last_good_result(void **state) {
  subject *s = *state;
  put(s, "river", 1);
  add(s, "river", 1, "u");
  refresh(s, "river", good("first", 1));
  store_state before = state_of(s, "river");
  add(s, "river", 2, "bad");
  store_outcome failed = good("ignored", 2);
  failed.failure = text("why");
  refresh(s, "river", failed);

  store_site site = result_of(s, "river");
  assert_bytes(site.result, "first");
  assert_bytes(site.summary, "summary");
  assert_bytes(site.failure, "why");
  assert_true(site.state.failed);
  assert_int_equal(site.state.refreshed, site.state.revision);
  assert_int_equal(site.state.result_revision, before.revision);
  assert_int_equal(site.state.result_at, before.result_at);
  assert_times(history_of(s, "river"), "1");
  assert_none_due(s);

  OK(s, store_delete_snapshot, "river", 2);
  refresh(s, "river", good("again", 1));
  site = result_of(s, "river");
  assert_bytes(site.failure, NULL);
  assert_false(site.state.failed);
  assert_times(history_of(s, "river"), "1");
  assert_bytes(history_of(s, "river").items[0].body, "again");
}

static void a_snapshot_deleted_during_its_refresh_leaves_no_trace(void **state) {
  subject *s = *state;
  put(s, "river", 1);
  add(s, "river", 1, "u");
  store_claim running = claim(s, "river", HOUR_MS);
  OK(s, store_delete_snapshot, "river", 1);
  store_outcome how = good("stale", 1);
  OK(s, store_finish_refresh, &running, &how);
  refresh(s, "river", (store_outcome){0});
  store_site site = result_of(s, "river");
  assert_bytes(site.result, NULL);
  assert_int_equal(site.state.result_revision, 0);
  assert_times(history_of(s, "river"), "");
}

static void assert_lost(subject *s, const store_claim *old) {
  store_outcome late = good("late", 0);
  EXPECT(STORE_LOST, s, store_renew_claim, old, HOUR_MS);
  EXPECT(STORE_LOST, s, store_release_claim, old);
  EXPECT(STORE_LOST, s, store_finish_refresh, old, &late);
  assert_bytes(result_of(s, old->name).result, NULL);
}

static void a_lease_is_renewed_released_or_taken_over(void **state) {
  subject *s = *state;
  put(s, "river", 1);
  store_claim first = claim(s, "river", 0);
  assert_int_equal(first.abandoned, 0);
  OK(s, store_renew_claim, &first, INT64_MAX);
  assert_none_due(s);
  OK(s, store_renew_claim, &first, 0);

  assert_int_equal(claim(s, "river", 0).abandoned, 1);
  store_claim third = claim(s, "river", HOUR_MS);
  assert_int_equal(third.abandoned, 2);
  assert_lost(s, &first);
  assert_none_due(s);

  OK(s, store_release_claim, &third);
  assert_lost(s, &third);
  assert_int_equal(claim(s, "river", HOUR_MS).abandoned, 0);
}

static void a_claim_does_not_reach_a_recreated_site(void **state) {
  subject *s = *state;
  put(s, "river", 1);
  store_claim old = claim(s, "river", HOUR_MS);
  OK(s, store_delete_site, "river");
  assert_none_due(s);
  put(s, "river", 1);
  claim(s, "river", HOUR_MS);
  assert_lost(s, &old);
}

enum { THREADS = 4, SITES = 3, TIMES = 40 };

typedef struct {
  store *db;
  atomic_int *stored, *faults, *holders;
} racer;

/* Refreshes until none is due. A result is the number of snapshots that it saw. */
static void drain(const racer *self, store_reply *reply) {
  store_claim claimed;
  store_status status;
  while ((status = store_claim_refresh(self->db, HOUR_MS, &claimed, reply)) == STORE_OK) {
    atomic_int *holders = &self->holders[claimed.name[0] - 'a'];
    *self->faults += ++*holders != 1;
    store_entries seen;
    *self->faults +=
        store_latest_snapshots(self->db, claimed.name, TIMES, 0, &seen, reply) != STORE_OK;
    char count[24];
    snprintf(count, sizeof count, "%zu", seen.count);
    store_outcome how = {.result = text(count)};
    --*holders;
    *self->faults += store_finish_refresh(self->db, &claimed, &how, reply) != STORE_OK;
  }
  *self->faults += status != STORE_NOT_FOUND;
}

static const char *const names[SITES] = {"a", "b", "c"};

/* Every thread posts every snapshot. */
static void *race(void *context) {
  const racer *self = context;
  for (int i = 0; i < SITES * TIMES; i++) {
    store_reply reply = {0};
    store_entry entry = {.time = i / SITES, .body = text("u")};
    store_added added;
    store_status status =
        store_add_snapshots(self->db, names[i % SITES], &entry, 1, &added, &reply);
    *self->stored += status == STORE_OK;
    *self->faults += status != STORE_OK && status != STORE_DUPLICATE;
    drain(self, &reply);
    store_reply_free(&reply);
  }
  return NULL;
}

static void threads_on_two_stores_store_once_and_miss_no_refresh(void **state) {
  subject *s = *state;
  for (int i = 0; i < SITES; i++) put(s, names[i], TIMES);
  store *replica = NULL;
  assert_int_equal(store_open(&s->settings, &replica, &s->reply), STORE_OK);
  atomic_int stored = 0, faults = 0, holders[SITES] = {0};
  racer racers[] = {{s->db, &stored, &faults, holders}, {replica, &stored, &faults, holders}};
  pthread_t threads[THREADS];
  for (int i = 0; i < THREADS; i++)
    assert_int_equal(pthread_create(&threads[i], NULL, race, &racers[i % 2]), 0);
  for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
  store_close(replica);

  assert_int_equal(faults, 0);
  assert_int_equal(stored, SITES * TIMES);
  for (int i = 0; i < SITES; i++) {
    store_site site = result_of(s, names[i]);
    assert_int_equal(site.state.refreshed, site.state.revision);
    assert_int_equal(site.state.snapshots, TIMES);
    assert_int_equal(strtol(site.result.data, NULL, 10), TIMES);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      STORE_TEST(a_burst_is_one_refresh_and_a_later_change_another),
      STORE_TEST(a_busy_site_does_not_starve_the_others),
      STORE_TEST(a_failure_keeps_the_last_good_result),
      STORE_TEST(a_snapshot_deleted_during_its_refresh_leaves_no_trace),
      STORE_TEST(a_lease_is_renewed_released_or_taken_over),
      STORE_TEST(a_claim_does_not_reach_a_recreated_site),
      STORE_TEST(threads_on_two_stores_store_once_and_miss_no_refresh),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
