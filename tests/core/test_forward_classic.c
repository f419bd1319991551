#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <string.h>

#include "forward/forward.h"
#include "support/harness.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const double times[] = {0.3, 0, 0.1};

static aer_forward_problem example(const char *source) {
  aer_forward_problem problem = aer_forward_defaults();
  problem.model.mu = 0.01;
  problem.model.u_left = -10;
  problem.model.u_right = 5;
  problem.source.expression = source;
  problem.initial.front = 0.1;
  problem.times = times;
  problem.time_count = COUNT(times);
  problem.method = AER_FORWARD_CLASSIC;
  problem.grid.points = 1001;
  return problem;
}

/* Without a source, U0 is the exact travelling wave. */
static void reproduces_the_travelling_wave(aer_job *job) {
  const aer_forward_problem problem = example("0");
  const aer_forward_result result = aer_forward(job, &problem);
  for (size_t t = 0; t < COUNT(times); t++) {
    const aer_profile *profile = &result.profiles[t];
    const double front = 0.1 + 2.5 * times[t];
    assert_near(profile->front.position, front, 1e-14);
    assert_near(profile->front.speed, 2.5, 1e-13);
    /* mu / (k u L) = 1e-3, so the layer ends 1e-6 of the largest |u| from the branch. */
    assert_near(7.5 * tanh(375 * (profile->front.left - front)), -7.5 + 1e-5, 1e-12);
    assert_near(7.5 * tanh(375 * (profile->front.right - front)), 7.5 - 1e-5, 1e-12);
    for (size_t i = 0; i < result.points; i++) {
      const double wave = tanh(375 * (result.x[i] - front));
      assert_near(profile->u[i], -2.5 + 7.5 * wave, 1e-10);
      assert_near(profile->w[i], 7.5 * 375 * (1 - wave * wave), 1e-7);
    }
  }
  for (int i = 0; i < AER_ASSUMPTION_COUNT; i++) assert_true(result.assumptions[i].holds);
  assert_null(aer_job_warnings(job));
}

typedef struct {
  const char *expression;
  double (*load)(double x);
} known_source;

static double cubic_load(double x) { return x * x * (0.5 - x / 3 + x * x / 4); }
static double arc_load(double x) {
  return (2 * x - 1) * sqrt(x - x * x) / 4 + asin(2 * x - 1) / 8 + M_PI / 16;
}
static double wave_load(double x) {
  return sin(3 * M_PI * x) / (9 * M_PI * M_PI) - x * cos(3 * M_PI * x) / (3 * M_PI);
}
static double left_branch(const known_source *f, double x) { return -sqrt(100 + 2 * f->load(x)); }
static double right_branch(const known_source *f, double x) {
  return sqrt(25 - 2 * (f->load(1) - f->load(x)));
}

static int front_law(double t, const double *x, double *speed, void *source) {
  (void)t;
  *speed = -(left_branch(source, *x) + right_branch(source, *x)) / 2;
  return 0;
}

static double paper_u(const known_source *f, double front, double x) {
  const double jump = right_branch(f, front) - left_branch(f, front);
  const double term = jump / (1 + exp(jump * fabs(x - front) / 0.02));
  return x < front ? left_branch(f, x) + term : right_branch(f, x) - term;
}

static void agrees_with_an_ode_solver(aer_job *job) {
  known_source sources[] = {
      {"x - x^2 + x^3", cubic_load}, {"sqrt(x - x^2)", arc_load}, {"x*sin(3*pi*x)", wave_load}};
  for (known_source *f = sources; f < sources + COUNT(sources); f++) {
    const gsl_odeiv2_system system = {front_law, NULL, 1, f};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1e-3, 1e-14, 0);
    double t = 0, front = 0.1, speed = 0;
    assert_int_equal(gsl_odeiv2_driver_apply(driver, &t, times[0], &front), 0);
    gsl_odeiv2_driver_free(driver);
    front_law(t, &front, &speed, f);

    const aer_forward_problem problem = example(f->expression);
    const aer_forward_result result = aer_forward(job, &problem);
    const aer_profile *profile = result.profiles;
    assert_near(profile->front.position, front, 1e-12);
    assert_near(profile->front.speed, speed, 1e-11);
    for (size_t i = 1; i + 1 < result.points; i++) {
      const double x = result.x[i], h = 1e-7;
      const double slope = (paper_u(f, front, x + h) - paper_u(f, front, x - h)) / (2 * h);
      assert_near(profile->u[i], paper_u(f, front, x), 1e-8);
      assert_near(profile->w[i], slope, 1e-6 * (1 + fabs(slope)));
    }
  }
}

/* Rewrites example 2 with x = origin + length s, u = shift + unit v and a clock of its own. A
 * negative length mirrors it, and a negative product of length and unit makes k negative. */
static void ignores_units_mirrors_and_drift(aer_job *job) {
  const aer_forward_problem base = example("sqrt(x - x^2) + x");
  const aer_forward_result expected = aer_forward(job, &base);
  uint64_t seed = 1;
  for (int trial = 0; trial < 32; trial++) {
    const double length = ldexp(trial & 1 ? -1 : 1, (int)draw_uniform(&seed, -10, 14));
    const double unit = (trial & 2 ? -1 : 1) * pow(10, draw_uniform(&seed, -8, 9));
    const double origin = trial & 4 ? 4096 * length : 0,
                 clock = pow(10, draw_uniform(&seed, -5, 5));
    const double shift = trial & 8 ? unit * draw_uniform(&seed, -50, 50) : 0;
    const bool adds = trial & 16;
    const char *s = aer_format(job, "((x - (%.17g))/(%.17g))", origin, length);
    aer_forward_problem problem = example(
        aer_format(job, "%.17g*(sqrt(%s - %s^2) + %s)", (adds ? -unit : unit) / clock, s, s, s));
    const double k = length / unit / clock, time = times[0] * clock;
    problem.model = (aer_model){.mu = 0.01 * length * length / clock,
                                .k = k,
                                .drift = k * shift,
                                .u_left = shift + unit * (length > 0 ? -10 : 5),
                                .u_right = shift + unit * (length > 0 ? 5 : -10),
                                .from = fmin(origin, origin + length),
                                .to = fmax(origin, origin + length),
                                .source_adds = adds};
    problem.initial.front = origin + 0.1 * length;
    problem.times = &time;
    problem.time_count = 1;
    const aer_forward_result result = aer_forward(job, &problem);
    const aer_profile *got = result.profiles, *want = expected.profiles;
    assert_near((got->front.position - origin) / length, want->front.position, 1e-10);
    assert_near((got->front.right - got->front.left) / fabs(length),
                want->front.right - want->front.left, 1e-10);
    assert_near(got->front.speed * clock / length, want->front.speed, 1e-9);
    for (size_t i = 1; i + 1 < result.points; i++) {
      const size_t j = length > 0 ? i : result.points - 1 - i;
      assert_near((got->u[i] - shift) / unit, want->u[j], 1e-7);
      assert_near(got->w[i] * length / unit, want->w[j], 1e-6 * (1 + fabs(want->w[j])));
    }
    for (int i = 0; i < AER_ASSUMPTION_COUNT; i++)
      assert_near(result.assumptions[i].margin, expected.assumptions[i].margin, 1e-9);
  }
}

static void a_table_is_its_straight_lines(aer_job *job) {
  const aer_forward_problem formula = example("3*abs(x - 0.4) - 1");
  const double front = aer_forward(job, &formula).profiles->front.position;
  static const size_t sizes[] = {11, 1001, 100001};
  for (size_t i = 0; i < COUNT(sizes); i++) {
    double *x = AER_NEW(job, double, sizes[i]), *f = AER_NEW(job, double, sizes[i]);
    for (size_t j = 0; j < sizes[i]; j++) {
      x[j] = -0.2 + 2 * (double)j / (double)(sizes[i] - 1);
      f[j] = 3 * fabs(x[j] - 0.4) - 1;
    }
    aer_forward_problem problem = example(NULL);
    problem.source.table = (aer_table){sizes[i], x, f};
    assert_near(aer_forward(job, &problem).profiles->front.position, front, 1e-11);
  }
}

static void reports_when_the_front_leaves(aer_job *job) {
  aer_forward_problem problem = example("0");
  problem.initial.front = 0.5;
  const aer_forward_result result = aer_forward(job, &problem);
  const aer_assumption *inside = &result.assumptions[AER_FRONT_INSIDE];
  assert_false(inside->holds);
  assert_near(inside->t, 0.2, 1e-13);
  assert_near(inside->x, 1, 0);
  assert_near(result.profiles->front.position, 1, 0);
  assert_string_equal(aer_job_warnings(job)->code, "front_inside");

  problem.model.u_left = -5;
  assert_near(aer_forward(job, &problem).profiles->front.position, 0.5, 1e-15);
}

static void judges_each_kind_of_start(aer_job *job) {
  static const double x[] = {0, 0.05, 0.15, 1}, u[] = {-10, -10, 5, 5};
  const struct {
    aer_initial initial;
    bool formed;
  } cases[] = {
      {{.front = 0.1, .width = 1.0 / 375}, true},
      {{.front = 0.1, .width = 0.01}, false},
      {{.front = NAN, .width = NAN, .expression = "7.5*tanh(375*(x - 0.1)) - 2.5"}, true},
      {{.front = NAN, .width = NAN, .table = {COUNT(x), x, u}}, false},
  };
  for (size_t i = 0; i < COUNT(cases); i++) {
    aer_forward_problem problem = example("0");
    problem.initial = cases[i].initial;
    const aer_forward_result result = aer_forward(job, &problem);
    const aer_assumption *formed = &result.assumptions[AER_LAYER_FORMED];
    assert_near(result.profiles->front.position, 0.85, 1e-12);
    assert_int_equal(formed->holds, cases[i].formed);
    if (!formed->holds) assert_near(formed->x, 0.1, 0.01);
  }
}

/* F = 60 (1 - cos 8 pi x) / 8 pi never falls below 0, though f takes more than the paper allows. */
static void measures_the_room_left_by_the_source(aer_job *job) {
  aer_forward_problem problem = example("60*sin(8*pi*x)");
  assert_near(aer_forward(job, &problem).assumptions[AER_SOURCE_SMALL].margin, 1, 1e-12);
  problem = example("20*(x - 0.3)");
  assert_near(aer_forward(job, &problem).assumptions[AER_SOURCE_SMALL].margin, 1 - 9.8 / 25, 1e-12);
}

static void solve(aer_job *job, void *problem) { aer_forward(job, problem); }

/* Restores the problem for the next case. */
static void assert_refused(aer_job *job, aer_forward_problem *problem, const char *field,
                           const char *says) {
  assert_int_not_equal(aer_job_run(job, solve, problem), AER_OK);
  const aer_error *error = aer_job_error(job);
  assert_string_equal(error->field, field);
  if (!strstr(error->detail, says)) fail_msg("%s", error->detail);
  *problem = example("x");
}

static void refuses_by_field_and_name(aer_job *job) {
  aer_forward_problem p = example("50");
  assert_refused(job, &p, "/source", "right branch to a stop at x = 0.75,");
  p.source.expression = "-100";
  assert_refused(job, &p, "/source", "left branch to a stop at x = 0.5,");
  p.model.k = 0;
  assert_refused(job, &p, "/model", "opposite_ends");
  p.model.k = -1;
  assert_refused(job, &p, "/model", "opposite_ends");
  p.model.drift = 20;
  assert_refused(job, &p, "/model", "is 30 at x = 0 and 15 at x = 1");
  p.model.u_left = NAN;
  assert_refused(job, &p, "/model/u_left", "Give");
  p.initial.front = 1;
  assert_refused(job, &p, "/initial/front", "front_inside");
  p.initial.width = 0;
  assert_refused(job, &p, "/initial/width", "above 0");
  p.initial.expression = "x";
  assert_refused(job, &p, "/initial", "exactly one");
  p.initial = (aer_initial){.front = NAN, .width = NAN, .expression = "1"};
  assert_refused(job, &p, "/initial", "layer_formed");
  p.times = (const double[]){0, -1, 1};
  assert_refused(job, &p, "/times/1", "0 or above");
  p.grid.points = SIZE_MAX;
  assert_refused(job, &p, "/output", "fewer");
  p.source = (aer_source){.table = {2, (const double[]){0, 0.5}, times}};
  assert_refused(job, &p, "/source/x", "covers");
  p.source = (aer_source){.table = {3, times, times}};
  assert_refused(job, &p, "/source/x/1", "Sort");
}

static void solve_finitely(aer_job *job, void *problem) {
  const aer_forward_result result = aer_forward(job, problem);
  for (const aer_profile *p = result.profiles; p < result.profiles + result.time_count; p++) {
    assert_true(isfinite(p->front.position) && isfinite(p->front.speed));
    assert_true(p->front.left <= p->front.position && p->front.position <= p->front.right);
    for (size_t i = 0; i < result.points; i++) assert_true(isfinite(p->u[i]) && isfinite(p->w[i]));
  }
  for (int i = 0; i < AER_ASSUMPTION_COUNT; i++)
    assert_between(result.assumptions[i].margin, -1, 1);
}

static double extreme(uint64_t *seed) {
  return draw_uniform(seed, 0, 1) < 0.6 ? 1 : pow(10, draw_uniform(seed, -307, 307));
}

static void extreme_numbers_give_finite_answers_or_refusals(aer_job *job) {
  uint64_t seed = 2;
  int solved = 0;
  for (int trial = 0; trial < 1000; trial++) {
    const aer_scratch mark = aer_mark(job);
    aer_forward_problem p = example(aer_format(job, "%g*sin(x)", extreme(&seed)));
    p.model.mu *= extreme(&seed);
    p.model.k *= extreme(&seed);
    p.model.u_left *= extreme(&seed);
    p.model.u_right *= extreme(&seed);
    p.model.from = 0;
    p.model.to = fmin(extreme(&seed), 10);
    p.initial.front = p.model.to / 2;
    if (trial % 2) p.initial.width = extreme(&seed);
    p.grid.points = 11;
    if (trial % 4 > 1) p.method = AER_FORWARD_ASYMPTOTIC;
    const aer_status status = aer_job_run(job, solve_finitely, &p);
    assert_true(status == AER_OK || status == AER_INVALID);
    solved += status == AER_OK;
    aer_rewind(job, mark);
  }
  assert_between(solved, 200, 1000);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      job_test(reproduces_the_travelling_wave),
      job_test(agrees_with_an_ode_solver),
      job_test(ignores_units_mirrors_and_drift),
      job_test(a_table_is_its_straight_lines),
      job_test(reports_when_the_front_leaves),
      job_test(judges_each_kind_of_start),
      job_test(measures_the_room_left_by_the_source),
      job_test(refuses_by_field_and_name),
      job_test(extreme_numbers_give_finite_answers_or_refusals),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
