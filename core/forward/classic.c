#include "forward/classic.h"

#include <math.h>

#include "numerics/approximate.h"
#include "numerics/root.h"

enum { SEARCH_CELLS = 1024, POINTS_A_CHECKPOINT = 4096 };

/* Beyond this phase the layer's term and its slope are lost in rounding. */
static const double far_phase = 80;

aer_branches aer_classic_branches_at_load(const aer_classic *classic, double load) {
  const double left = classic->scaled->left, right = classic->scaled->right;
  return (aer_branches){-sqrt(left * left + 2 * load),
                        sqrt(right * right - 2 * (classic->total_load - load))};
}

aer_branches aer_classic_branches(const aer_classic *classic, double s) {
  return aer_classic_branches_at_load(classic, aer_piecewise_value(&classic->scaled->load, s));
}

static double jump_at(double s, const void *classic) {
  const aer_branches phi = aer_classic_branches(classic, s);
  return phi.right - phi.left;
}

static aer_approximation fit_jump(aer_job *job, const aer_classic *classic) {
  /* Two integrations smooth a long table enough to be fitted without all its kinks. */
  const aer_piecewise *load = &classic->scaled->load;
  const aer_target target = {.value = jump_at,
                             .context = classic,
                             .guide = load->count > AER_MOST_GUIDE_PIECES ? NULL : load};
  return aer_approximate(job, &target);
}

static double start_above_middle(double s, const void *context) {
  const aer_classic *classic = context;
  const aer_branches phi = aer_classic_branches(classic, s);
  return aer_piecewise_value(&classic->scaled->start.profile.function, s) -
         (phi.left + phi.right) / 2;
}

/* U0 rises through the middle of the branches at its front. Of several such places, the one with
 * the least integral of start_above_middle best parts the low values from the high. */
static double find_front(const aer_classic *classic) {
  const double cell = 1.0 / SEARCH_CELLS;
  double front = NAN, least = INFINITY, integral = 0, before = start_above_middle(0, classic);
  for (int i = 1; i <= SEARCH_CELLS; i++) {
    const double here = start_above_middle(i * cell, classic);
    if (before < 0 && here >= 0 && integral < least) {
      least = integral;
      front = aer_root(start_above_middle, classic, (i - 1) * cell, i * cell);
    }
    integral += (before + here) / 2 * cell;
    before = here;
  }
  return front;
}

aer_classic aer_classic_prepare(aer_job *job, const aer_scaled *scaled) {
  aer_classic classic = {.scaled = scaled, .total_load = aer_piecewise_value(&scaled->load, 1)};
  classic.drive =
      (scaled->left - scaled->right) * (scaled->left + scaled->right) / 2 + classic.total_load;
  const aer_approximation jump = fit_jump(job, &classic);
  if (jump.outcome != AER_FITTED) {
    classic.start = jump.at;
    return classic;
  }
  classic.area = aer_piecewise_integral(job, &jump.function);
  classic.start =
      scaled->start.kind == AER_START_GIVEN ? find_front(&classic) : scaled->start.front;
  classic.wall = classic.drive > 0 ? 1 : 0;
  const double ahead = aer_piecewise_value(&classic.area, classic.wall) -
                       aer_piecewise_value(&classic.area, classic.start);
  classic.exit_time = classic.drive == 0 ? INFINITY : fabs(ahead / classic.drive);
  return classic;
}

static double front_position(const aer_classic *classic, double time) {
  if (time >= classic->exit_time) return classic->wall;
  const double goal = aer_piecewise_value(&classic->area, classic->start) + classic->drive * time;
  return aer_piecewise_reach(&classic->area, goal, fmin(classic->start, classic->wall),
                             fmax(classic->start, classic->wall));
}

aer_front aer_front_with_edges(double mu, double position, double jump, double speed) {
  /* jump sigma(-jump reach / 2mu) = mu^2, in logarithms because mu^2 may underflow. */
  const double reach = jump > 2 * mu * mu ? 2 * mu / jump * (log(jump - mu * mu) - 2 * log(mu)) : 0;
  return (aer_front){.position = position,
                     .speed = speed,
                     .left = fmax(position - reach, 0),
                     .right = fmin(position + reach, 1)};
}

aer_front aer_classic_front(const aer_classic *classic, double time) {
  const double position = front_position(classic, time), jump = jump_at(position, classic);
  return aer_front_with_edges(classic->scaled->mu, position, jump,
                              time < classic->exit_time ? classic->drive / jump : 0);
}

/* U0 = phi -+ D sigma(-D |s - front| / 2mu), with D the jump at the front; phi' = f / phi. */
void aer_classic_values(aer_job *job, const aer_classic *classic, double front, size_t n,
                        const double *s, double *v, double *slope) {
  const aer_scaled *scaled = classic->scaled;
  const double jump = jump_at(front, classic), rate = jump / (2 * scaled->mu);
  aer_piecewise_values(&scaled->load, n, s, v);
  aer_piecewise_values(&scaled->source.function, n, s, slope);
  for (size_t i = 0; i < n; i++) {
    if (i % POINTS_A_CHECKPOINT == 0) aer_checkpoint(job);
    const bool left = s[i] < front;
    const aer_branches phi = aer_classic_branches_at_load(classic, v[i]);
    v[i] = left ? phi.left : phi.right;
    slope[i] /= v[i];
    const double phase = rate * fabs(s[i] - front);
    if (phase > far_phase) continue;
    const double share = 1 / (1 + exp(phase));
    v[i] += left ? jump * share : -jump * share;
    slope[i] += jump * rate * share * (1 - share);
  }
}

aer_slice aer_classic_slice(aer_job *job, const aer_classic *classic, double time) {
  const aer_scaled *scaled = classic->scaled;
  aer_slice slice = aer_slice_create(job, scaled);
  slice.method = AER_FORWARD_CLASSIC;
  slice.front = aer_classic_front(classic, time);
  aer_classic_values(job, classic, slice.front.position, scaled->points, scaled->s, slice.v,
                     slice.slope);
  return slice;
}
