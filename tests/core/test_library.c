/* The public interface, against exact solutions. */
#include <math.h>
#include <string.h>

#include "aer/aer.h"
#include "support/harness.h"

static void release(void *task) { aer_task_free(task); }

static aer_task *river(aer_job *job) {
  aer_task *task = aer_task_create();
  aer_defer(job, release, task);
  aer_task_set_number(task, "model.mu", 1e-3);
  aer_task_set_number(task, "model.k", 0);
  aer_task_set_number(task, "model.drift", 2);
  aer_task_set_number(task, "model.source_adds", 1);
  return task;
}

static void inverts_again_as_snapshots_are_added(aer_job *job) {
  aer_task *task = river(job);
  aer_task_set_number(task, "noise.level", 0.01);
  aer_task_set_text(task, "noise.kind", "absolute");
  aer_task_set_number(task, "prior.max_curvature", 1);
  aer_task_add_piece(task, 0.1, 0.6, "convex");
  aer_task_set_array(task, "output.x", 2, (const double[]){0.25, 0.5});
  for (int i = 1; i <= 5; i++) aer_task_add_reach(task, 0.1, 0.1 + i / 10.0);
  assert_int_not_equal(aer_task_invert(task), 0);
  assert_non_null(strstr(aer_task_error(task), "too few readings"));
  for (int round = 0; round < 3; round++) {
    double x[21], u[21];
    for (int i = 0; i < 21; i++) u[i] = 1 + 3 * (x[i] = i / 20.0);
    u[7] = NAN;
    aer_task_add_snapshot(task, 21, x, u, NULL);
    memset(u, 0, sizeof u); /* it was copied */
    assert_int_equal(aer_task_invert(task), 0);
    size_t n = 0;
    assert_near(aer_task_array(task, "f", &n)[1], 6, 1e-3);
    assert_int_equal(n, 2);
    assert_between(3, aer_task_array(task, "reaches.lower", NULL)[4],
                   aer_task_array(task, "reaches.upper", NULL)[4]);
    assert_between(aer_task_number(task, "delta1"), 0, 0.1);
    assert_string_equal(aer_task_text(task, "guarantee"), "certain");
    assert_string_equal(aer_task_warning(task, 0, NULL), "missing_readings");
    assert_null(aer_task_array(task, "u", NULL));
  }
}

static void solves_a_travelling_wave(aer_job *job) {
  aer_task *task = aer_task_create();
  aer_defer(job, release, task);
  aer_task_set_number(task, "model.mu", 0.01);
  aer_task_set_number(task, "model.u_left", -3);
  aer_task_set_number(task, "model.u_right", 1);
  aer_task_set_number(task, "output.points", 11);
  aer_task_set_array(task, "times", 2, (const double[]){0, 0.2});
  assert_int_not_equal(aer_task_forward(task), 0);
  aer_task_set_table(task, "source", 2, (const double[]){0, 1}, (const double[]){0, 0});
  assert_int_not_equal(aer_task_forward(task), 0);
  aer_task_set_number(task, "initial.front", 0.3);
  assert_int_equal(aer_task_forward(task), 0);
  assert_near(aer_task_array(task, "front.position", NULL)[1], 0.5, 1e-6);
  assert_near(aer_task_array(task, "u", NULL)[11 + 5], -1, 1e-3);
}

static void a_wrong_setting_fails_the_run(aer_job *job) {
  aer_task *task = river(job);
  aer_task_set_number(task, "prior.max_slop", 1);
  aer_task_set_number(task, "prior.max_slope", 1);
  assert_int_not_equal(aer_task_invert(task), 0);
  assert_non_null(strstr(aer_task_error(task), "nearest is \"prior.max_slope\""));
  assert_true(isnan(aer_task_number(task, "delta1")));
  aer_task_set_text(NULL, "method", "auto");
  assert_int_not_equal(aer_task_invert(NULL), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {job_test(inverts_again_as_snapshots_are_added),
                                     job_test(solves_a_travelling_wave),
                                     job_test(a_wrong_setting_fails_the_run)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
