/* The published algorithm, the layer that it drops, and the refusal of a wrong prior. */
#include <math.h>

#include "support/world.h"

static aer_inverse_problem classic(aer_job *job, const world *place, const sampling *how) {
  uint64_t seed = 1;
  aer_inverse_problem problem = world_problem(place, how, world_sample(job, place, how, &seed));
  problem.method = AER_INVERSE_CLASSIC;
  return problem;
}

static world ramp(aer_job *job) {
  world place = world_example(job);
  place.source = (test_source){.ramp = 1, .steep = 2, .centre = 0.5, .level = 0.3};
  world_settle(job, &place);
  return place;
}

static void recovers_the_source_from_u_and_w(aer_job *job) {
  const world place = ramp(job);
  aer_inverse_problem problem =
      classic(job, &place, &(sampling){40, 0.6, 0.4, true, relative_noise(0.01, AER_UNIFORM)});
  problem.prior.shape = AER_INCREASING;
  problem.prior.max_slope = 2;
  const aer_inverse_result result = aer_invert(job, &problem);
  assert_between(relative_error(&result, &place.source), 0, 0.015);
  assert_true(holds_truth(&result, &place.source) && result.guarantee == AER_CERTAIN);
  assert_between(result.delta1, 0, 0.03);
  for (size_t i = 1; i < result.output.n; i++)
    assert_true(result.output.f[i] >= result.output.f[i - 1] - 1e-9);
}

static void recovers_the_source_from_u_alone(aer_job *job) {
  const world place = world_example(job);
  aer_inverse_problem problem =
      classic(job, &place, &(sampling){500, 0.45, 0.4, false, relative_noise(1e-5, AER_UNIFORM)});
  const double pi = acos(-1);
  problem.prior.pieces = (const aer_piece[]){
      {0, pi / 9, AER_CONCAVE}, {pi / 9, 2 * pi / 9, AER_CONVEX}, {2 * pi / 9, 1, AER_CONCAVE}};
  problem.prior.piece_count = 3;
  problem.bounds = false;
  const aer_inverse_result result = aer_invert(job, &problem);
  assert_between(relative_error(&result, &place.source), 0, 0.07);
  assert_false(result.certified);
}

static void finds_the_front(aer_job *job) {
  const world place = world_example(job);
  for (int i = 1; i < 10; i++) {
    const sampling how = {i % 2 ? 1000 : 30, 0.1 * i + 0.01, 0.3, false,
                          relative_noise(1e-3, AER_UNIFORM)};
    aer_inverse_problem problem = classic(job, &place, &how);
    problem.bounds = false;
    const aer_layer layer = aer_invert(job, &problem).layers[0];
    assert_between(how.front, layer.from, layer.to);
    assert_near(layer.position, how.front, i % 2 ? 2e-4 : 0.03);
    assert_between((double)layer.dropped, 1, i % 2 ? 70 : 3);
  }
}

static void the_offered_noise_level_fits(aer_job *job) {
  const world place = ramp(job);
  for (int with_w = 0; with_w < 2; with_w++) {
    aer_inverse_problem problem =
        classic(job, &place, &(sampling){60, 0.6, 0, with_w, relative_noise(1e-4, AER_UNIFORM)});
    problem.prior.upper = 0.7;
    problem.prior.max_slope = 2;
    const aer_error error = *refusal_of(job, &problem);
    assert_int_equal(error.status, AER_CONTRADICTION);
    assert_string_equal(error.field, "/prior");
    assert_between(error.readings[0].x, 0.6, 1);
    problem.noise.level = error.fitting_level;
    assert_true(aer_invert(job, &problem).certified);
    problem.noise.level = 0.9 * error.fitting_level;
    assert_int_equal(refusal_of(job, &problem)->status, AER_CONTRADICTION);
  }
}

static void the_same_problem_gets_the_same_answer(aer_job *job) {
  const world place = world_example(job);
  aer_inverse_problem problem =
      classic(job, &place, &(sampling){100, 0.5, 0, false, relative_noise(1e-3, AER_UNIFORM)});
  problem.prior.max_curvature = 50;
  const aer_inverse_result first = aer_invert(job, &problem), second = aer_invert(job, &problem);
  assert_memory_equal(first.output.upper, second.output.upper, first.output.n * sizeof(double));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      job_test(recovers_the_source_from_u_and_w),
      job_test(recovers_the_source_from_u_alone),
      job_test(finds_the_front),
      job_test(the_offered_noise_level_fits),
      job_test(the_same_problem_gets_the_same_answer),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
