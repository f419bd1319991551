#include "forward/composite.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

#include "numerics/approximate.h"

enum { RUN = 256, LAYER_EDGES = 8 };

/* Beyond this phase the layer's term and its slope are lost in rounding. */
static const double far_phase = 80;

static double position_of_area(const aer_composite *composite, double goal) {
  if (!(goal > 0)) return 0;
  if (goal >= aer_piecewise_value(&composite->area, 1)) return 1;
  return aer_piecewise_reach(&composite->area, goal, 0, 1);
}

static aer_piecewise area_between(aer_job *job, const aer_branch *sides) {
  aer_piecewise jump = sides[1].value;
  const size_t n = jump.count * jump.terms;
  jump.coefficients = aer_copy(job, jump.coefficients, n, sizeof(double));
  for (size_t i = 0; i < n; i++) jump.coefficients[i] -= sides[0].value.coefficients[i];
  return aer_piecewise_integral(job, &jump);
}

aer_composite aer_composite_build(aer_job *job, const aer_series *series, int order) {
  const aer_scaled *scaled = series->classic->scaled;
  aer_composite c = {.scaled = scaled, .order = order, .start = scaled->start.front};
  for (int side = 0; side < 2; side++) c.sides[side] = aer_series_branch(job, series, side, order);
  c.area = area_between(job, c.sides);
  for (int side = 0; side < 2; side++) {
    aer_piecewise_trim(&c.sides[side].value, 2e-15 * c.sides[side].slowest);
    aer_piecewise_trim(&c.sides[side].slope, 1e-11 * aer_piecewise_size(&c.sides[side].slope, 0));
  }
  c.drive = series->classic->drive + (c.sides[0].flux - c.sides[1].flux);
  if (scaled->start.kind == AER_START_FORMED) {
    c.start_area = aer_piecewise_value(&c.area, c.start);
    return c;
  }
  /* The layer is odd, so the mass is that of L up to the front and of R beyond it. */
  c.left_mass = aer_piecewise_integral(job, &c.sides[0].value);
  c.start_mass = aer_piecewise_integral(job, &scaled->start.profile.function);
  c.start_area = aer_piecewise_value(&c.area, 1) + aer_piecewise_value(&c.left_mass, 1) -
                 aer_piecewise_value(&c.start_mass, 1);
  c.start = position_of_area(&c, c.start_area);
  return c;
}

double aer_composite_jump(const aer_composite *composite, double s) {
  return aer_piecewise_value(&composite->sides[1].value, s) -
         aer_piecewise_value(&composite->sides[0].value, s);
}

double aer_composite_phase(const aer_composite *composite, double front, double s) {
  return (aer_piecewise_value(&composite->area, s) - aer_piecewise_value(&composite->area, front)) /
         (2 * composite->scaled->mu);
}

double aer_composite_position(const aer_composite *composite, double time) {
  if (time == 0) return composite->start;
  return position_of_area(composite, composite->start_area + composite->drive * time);
}

aer_front aer_composite_front(const aer_composite *composite, double time) {
  const double position = aer_composite_position(composite, time);
  const double jump = aer_composite_jump(composite, position);
  const bool held = position <= 0 || position >= 1;
  return aer_front_with_edges(composite->scaled->mu, position, jump,
                              held ? 0 : composite->drive / jump);
}

static double layer_reach(const aer_composite *composite) {
  return far_phase * 2 * composite->scaled->mu /
         (composite->sides[0].slowest + composite->sides[1].slowest);
}

double aer_composite_value(const aer_composite *composite, double front, double s) {
  if (fabs(s - front) > layer_reach(composite))
    return aer_piecewise_value(&composite->sides[s > front].value, s);
  const double share = 1 / (1 + exp(-aer_composite_phase(composite, front, s)));
  return (1 - share) * aer_piecewise_value(&composite->sides[0].value, s) +
         share * aer_piecewise_value(&composite->sides[1].value, s);
}

/* Turns the left branch in v and slope into the solution, at up to RUN points. */
static void add_layer(const aer_composite *composite, double front, size_t n, const double *s,
                      double *v, double *slope) {
  const double mu = composite->scaled->mu, middle = aer_piecewise_value(&composite->area, front);
  double right[RUN], right_slope[RUN], area[RUN];
  aer_piecewise_values(&composite->sides[1].value, n, s, right);
  aer_piecewise_values(&composite->sides[1].slope, n, s, right_slope);
  aer_piecewise_values(&composite->area, n, s, area);
  for (size_t i = 0; i < n; i++) {
    const double phase = (area[i] - middle) / (2 * mu), jump = right[i] - v[i];
    const double tail = 1 / (1 + exp(fabs(phase))), share = phase < 0 ? tail : 1 - tail;
    v[i] += jump * share;
    slope[i] += (right_slope[i] - slope[i]) * share + jump * jump * tail * (1 - tail) / (2 * mu);
  }
}

/* -1 left of the layer, 0 inside it, 1 right of it. */
static int zone_of(double offset, double reach) { return (offset > reach) - (offset < -reach); }

void aer_composite_values(aer_job *job, const aer_composite *composite, double front, size_t n,
                          const double *s, double *v, double *slope) {
  const double reach = layer_reach(composite);
  for (size_t at = 0, run = 0; at < n; at += run) {
    aer_checkpoint(job);
    const int zone = zone_of(s[at] - front, reach);
    run = 1;
    while (run < RUN && at + run < n && zone_of(s[at + run] - front, reach) == zone) run++;
    const aer_branch *branch = &composite->sides[zone > 0];
    aer_piecewise_values(&branch->value, run, s + at, v + at);
    aer_piecewise_values(&branch->slope, run, s + at, slope + at);
    if (zone == 0) add_layer(composite, front, run, s + at, v + at, slope + at);
  }
}

static double start_at(double s, const void *context) {
  const aer_composite *composite = context;
  return aer_composite_value(composite, composite->start, s);
}

aer_piecewise aer_composite_profile(aer_job *job, const aer_composite *composite) {
  size_t n = composite->area.count + 1;
  double *edges = AER_NEW(job, double, n + (size_t)2 * LAYER_EDGES);
  memcpy(edges, composite->area.edges, n * sizeof *edges);
  for (int i = 0; i < LAYER_EDGES; i++)
    for (int sign = -1; sign <= 1; sign += 2)
      edges[n++] = fmin(fmax(composite->start + sign * ldexp(layer_reach(composite), -i), 0), 1);
  gsl_sort(edges, 1, n);
  aer_piecewise guide = {.edges = edges};
  for (size_t i = 1; i < n; i++)
    if (edges[i] > edges[guide.count]) edges[++guide.count] = edges[i];

  /* The phase is a difference of areas, each rounded like a position near 1. */
  const aer_target target = {
      .value = start_at, .context = composite, .resolution = 1e-15, .guide = &guide};
  const aer_approximation fit = aer_approximate(job, &target);
  if (fit.outcome != AER_FITTED)
    aer_fail(job, AER_INVALID, "/initial",
             "The formed solution cannot be resolved near x = %.10g. Give initial.width too.",
             aer_position(&composite->scaled->units, fit.at));
  return fit.function;
}
