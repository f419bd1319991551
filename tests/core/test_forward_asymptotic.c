#include <math.h>
#include <string.h>

#include "forward/forward.h"
#include "support/harness.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const double end_time[] = {0.2};

static aer_forward_problem example(const char *source, int order) {
  aer_forward_problem problem = aer_forward_defaults();
  problem.model.mu = 0.01;
  problem.model.u_left = -8;
  problem.model.u_right = 4;
  problem.source.expression = source;
  problem.initial.front = 0.3;
  problem.times = end_time;
  problem.time_count = 1;
  problem.method = AER_FORWARD_ASYMPTOTIC;
  problem.order = order;
  problem.grid.points = 4001;
  return problem;
}

static bool warned(const aer_job *job, const char *code) {
  for (const aer_warning *warning = aer_job_warnings(job); warning; warning = warning->next)
    if (strcmp(warning->code, code) == 0) return true;
  return false;
}

static double distance(const double *a, const double *b, size_t from, size_t to) {
  double largest = 0;
  for (size_t i = from; i < to; i++) largest = fmax(largest, fabs(a[i] - b[i]));
  return largest;
}

static aer_forward_result reference(aer_job *job, aer_forward_problem problem, double tolerance) {
  problem.method = AER_FORWARD_NUMERICAL;
  problem.order = AER_NO_ORDER;
  problem.tolerance = tolerance;
  return aer_forward(job, &problem);
}

static void every_order_is_the_travelling_wave(aer_job *job) {
  for (int order = AER_NO_ORDER; order <= AER_HIGHEST_ORDER; order++) {
    const aer_forward_problem problem = example("0", order);
    const aer_forward_result result = aer_forward(job, &problem);
    assert_near(result.profiles->front.position, 0.7, 1e-14);
    assert_near(result.profiles->front.speed, 2, 1e-13);
    assert_between(result.error_estimate, 0, 1e-10);
    for (size_t i = 0; i < result.points; i++) {
      const double wave = tanh(300 * (result.x[i] - 0.7));
      assert_near(result.profiles->u[i], 6 * wave - 2, 1e-10);
      assert_near(result.profiles->w[i], 1800 * (1 - wave * wave), 1e-7);
    }
  }
  assert_null(aer_job_warnings(job));
}

/* Outside the layer order n errs by mu^(n + 1), and inside by mu^n at most. */
static void converges_at_its_order(aer_job *job) {
  double outer[2][4], inner[2][4];
  for (int halved = 0; halved < 2; halved++) {
    aer_forward_problem problem = example("4*sin(5*x + 1)", 0);
    problem.model.mu = halved ? 0.03 : 0.06;
    const aer_forward_result truth = reference(job, problem, 1e-8);
    for (problem.order = 0; problem.order < 4; problem.order++) {
      const aer_forward_result result = aer_forward(job, &problem);
      const double *u = result.profiles->u, *exact = truth.profiles->u;
      inner[halved][problem.order] = distance(u, exact, 0, result.points);
      /* The solver cannot resolve order 3's outer error, so order 6 stands in for it there. */
      aer_forward_problem highest = problem;
      highest.order = AER_HIGHEST_ORDER;
      outer[halved][problem.order] = distance(u, aer_forward(job, &highest).profiles->u, 0, 1200);
    }
  }
  for (int order = 0; order < 4; order++) {
    assert_near(log2(outer[0][order] / outer[1][order]), order + 1, 0.25);
    assert_between(log2(inner[0][order] / inner[1][order]), order - 0.25, order + 1.25);
  }
}

/* u = 2 + x^2 is the exact right branch for f = mu u'' + u u'. */
static void finds_a_manufactured_branch(aer_job *job) {
  aer_forward_problem problem = example("0.02 + 2*x*(2 + x^2)", AER_NO_ORDER);
  problem.model.u_right = 3;
  problem.model.u_left = -2;
  const aer_forward_result result = aer_forward(job, &problem);
  assert_between(result.order, 4, 6);
  for (size_t i = 2400; i < result.points; i++) {
    assert_near(result.profiles->u[i], 2 + result.x[i] * result.x[i], 1e-10);
    assert_near(result.profiles->w[i], 2 * result.x[i], 1e-8);
  }
}

static void is_symmetric_in_a_mirror(aer_job *job) {
  aer_forward_problem problem = example("x*sin(3*pi*x) + 1", 4);
  aer_forward_problem mirror = example("-(1 - x)*sin(3*pi*(1 - x)) - 1", 4);
  mirror.model.u_left = -4;
  mirror.model.u_right = 8;
  mirror.initial.front = 0.7;
  problem.initial.width = mirror.initial.width = 0.02;
  const aer_forward_result a = aer_forward(job, &problem), b = aer_forward(job, &mirror);
  assert_near(a.profiles->front.position, 1 - b.profiles->front.position, 1e-12);
  assert_near(a.settled_at, b.settled_at, 1e-3);
  for (size_t i = 0; i < a.points; i++) {
    assert_near(a.profiles->u[i], -b.profiles->u[a.points - 1 - i], 1e-8);
    assert_near(a.profiles->w[i], b.profiles->w[a.points - 1 - i], 1e-5);
  }
}

static void an_unformed_start_keeps_its_mass(aer_job *job) {
  aer_forward_problem problem = example("x*sin(3*pi*x)", AER_NO_ORDER);
  problem.initial = (aer_initial){.front = NAN, .width = NAN, .expression = "12*x^2 - 8"};
  problem.times = (const double[]){0};
  const aer_forward_result result = aer_forward(job, &problem);
  const double *u = result.profiles->u;
  double mass = 0;
  for (size_t i = 1; i < result.points; i++) mass += (u[i - 1] + u[i]) / 2 / 4000;
  assert_near(mass, -4, 1e-8);
  assert_between(result.settled_at, 0.1, 1);
  assert_true(warned(job, "not_settled"));
}

static void rough_sources_lower_the_order(aer_job *job) {
  aer_forward_problem problem = example("sqrt(x - x^2)", AER_NO_ORDER);
  assert_int_equal(aer_forward(job, &problem).order, 1);
  assert_false(warned(job, "order_lowered"));
  problem = example(NULL, 4);
  problem.source.table = (aer_table){3, (const double[]){0, 0.4, 1}, (const double[]){0, 1, 0.5}};
  assert_int_equal(aer_forward(job, &problem).order, 1);
  assert_true(warned(job, "order_lowered"));
}

static void terms_are_the_derivatives_in_mu(aer_job *job) {
  aer_forward_problem problem = example("3*cos(2*x)", 3);
  problem.model.mu = 1e-4;
  problem.terms = true;
  for (int unformed = 0; unformed < 2; unformed++) {
    problem.initial.width = unformed ? 0.02 : NAN;
    const aer_forward_result result = aer_forward(job, &problem);
    const aer_first_terms *terms = result.terms;
    const double *u = result.profiles->u;
    assert_near((result.profiles->front.position - terms->x0[0]) / 1e-4, terms->x1[0], 1e-5);
    assert_near((u[1000] - terms->phi_left[1000]) / 1e-4, terms->u1_left[1000], 1e-5);
    assert_near((u[3600] - terms->phi_right[3600]) / 1e-4, terms->u1_right[3600], 1e-4);
  }
}

static void compares_with_the_numerical_solution(aer_job *job) {
  aer_forward_problem problem = example("x*sin(3*pi*x)", 1);
  problem.compare = true;
  const aer_forward_result result = aer_forward(job, &problem);
  const double error =
      distance(result.profiles->u, reference(job, problem, 1e-7).profiles->u, 0, result.points);
  assert_near(result.comparisons->constant * 1e-4, error, 0.03 * error);
  assert_near(result.overall.solution.max * 8, error, 0.03 * error);
  /* The layer's term squares to D^2 (ln 2 - 1/2) / 600 on each side; u^2 averages 49.6. */
  assert_near(result.overall.regular.l2, sqrt(144 * (M_LN2 - 0.5) / 300 / 49.6), 1e-3);
  assert_near(result.overall.regular.max, 0.75, 0.01);
}

static aer_forward_problem random_problem(aer_job *job, int trial, uint64_t *seed) {
  static const char *const shapes[] = {"sin(7*x + 1)", "sqrt(x - x^2)", "abs(x - 0.5)",
                                       "exp(-200*(x - 0.6)^2)", "cos(2*x)"};
  const double size = draw_uniform(seed, -4, 4), tilt = draw_uniform(seed, -1, 1);
  aer_forward_problem problem =
      example(aer_format(job, "%g*%s + %g*x", size, shapes[trial % 5], tilt), AER_NO_ORDER);
  problem.model.mu = pow(10, draw_uniform(seed, -2.5, -1));
  problem.model.u_left = draw_uniform(seed, -9, -4);
  problem.model.u_right = draw_uniform(seed, 4, 9);
  problem.initial.front = draw_uniform(seed, 0.1, 0.9);
  if (trial % 3 == 1) problem.initial.width = pow(10, draw_uniform(seed, -2.5, -1.3));
  if (trial % 3 == 2) {
    const double left = problem.model.u_left, jump = problem.model.u_right - left;
    const double ripple = draw_uniform(seed, -4, 4);
    problem.initial.expression =
        aer_format(job, "%.17g + %.17g*x + %g*sin(4*pi*x)", left, jump, ripple);
    problem.initial.front = NAN;
  }
  return problem;
}

static void estimates_hold_and_auto_meets_its_tolerance(aer_job *job) {
  static const double times[] = {0.01, 0.08, 0.15, 0.25, 0.5};
  static const int orders[] = {AER_NO_ORDER, 0, 1, 2, 6};
  uint64_t seed = 3;
  int cheap = 0, costly = 0;
  for (int trial = 0; trial < 15; trial++) {
    aer_forward_problem problem = random_problem(job, trial, &seed);
    problem.times = times;
    problem.time_count = COUNT(times);
    const aer_forward_result truth = reference(job, problem, 1e-6);
    const double size = fmax(-problem.model.u_left, problem.model.u_right);
    for (size_t run = 0; run <= COUNT(orders); run++) {
      const bool automatic = run == COUNT(orders);
      problem.method = automatic ? AER_FORWARD_AUTO : AER_FORWARD_ASYMPTOTIC;
      problem.order = automatic ? AER_NO_ORDER : orders[run];
      const aer_forward_result result = aer_forward(job, &problem);
      for (size_t t = 0; t < COUNT(times); t++) {
        const aer_profile *got = &result.profiles[t];
        const double error = distance(got->u, truth.profiles[t].u, 0, result.points) / size;
        assert_between(error, 0, (automatic ? problem.tolerance : got->error_estimate) + 1e-6);
        cheap += automatic && got->method == AER_FORWARD_ASYMPTOTIC;
        costly += automatic && got->method == AER_FORWARD_NUMERICAL;
      }
    }
  }
  assert_true(cheap >= 5 && costly >= 5);
  assert_false(warned(job, "tolerance_missed"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      job_test(every_order_is_the_travelling_wave),
      job_test(finds_a_manufactured_branch),
      job_test(is_symmetric_in_a_mirror),
      job_test(an_unformed_start_keeps_its_mass),
      job_test(rough_sources_lower_the_order),
      job_test(terms_are_the_derivatives_in_mu),
      job_test(converges_at_its_order),
      job_test(compares_with_the_numerical_solution),
      job_test(estimates_hold_and_auto_meets_its_tolerance),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
