#include "bounds/corridor.h"

#include "numerics/sort.h"

static int by_position(const void *a, const void *b) {
  const double first = ((const aer_gate *)a)->x, second = ((const aer_gate *)b)->x;
  return (first > second) - (first < second);
}

static aer_corridor with_room(aer_job *job, size_t most) {
  return (aer_corridor){.x = AER_NEW(job, double, most),
                        .range = AER_NEW(job, aer_range, most),
                        .node = AER_NEW(job, bool, most)};
}

static void append(aer_corridor *corridor, double x, aer_range range, bool node) {
  const size_t n = corridor->n++;
  corridor->x[n] = x;
  corridor->range[n] = range;
  corridor->node[n] = node;
}

/* The narrow side of each range, so that a nearly open range does not set the scale. */
static double scale_of(const aer_corridor *corridor) {
  double largest = 0, narrowest = INFINITY;
  for (size_t i = 0; i < corridor->n; i++) {
    const aer_range range = corridor->range[i];
    const double near = aer_min(fabs(range.low), fabs(range.high));
    largest = aer_max(largest, aer_range_excess(range, 0));
    if (near > 0) narrowest = aer_min(narrowest, near);
    if (range.high > range.low) narrowest = aer_min(narrowest, range.high - range.low);
  }
  const double scale = isfinite(narrowest) ? aer_max(largest, narrowest) : largest;
  return scale > 0 ? scale : 1;
}

aer_corridor aer_corridor_from(aer_job *job, aer_gate *gates, size_t n, const aer_prior *prior) {
  size_t rising = 1, edge_count = 0, edge = 0;
  while (rising < n && gates[rising - 1].x <= gates[rising].x) rising++;
  if (rising < n) aer_sort_by_position(job, gates, n, sizeof *gates, by_position);
  const double *edges = aer_prior_edges(job, prior, &edge_count);
  aer_corridor corridor = with_room(job, n + edge_count);
  for (size_t i = 0; i < n; i++) {
    const double x = gates[i].x;
    for (; edge < edge_count && edges[edge] <= x + AER_EDGE_TOLERANCE; edge++)
      if (edges[edge] < x - AER_EDGE_TOLERANCE)
        append(&corridor, edges[edge], AER_EVERYTHING, false);
    if (i > 0 && x == gates[i - 1].x)
      corridor.range[corridor.n - 1] =
          aer_range_meet(corridor.range[corridor.n - 1], gates[i].range);
    else
      append(&corridor, x, gates[i].range, true);
  }
  for (; edge < edge_count; edge++) append(&corridor, edges[edge], AER_EVERYTHING, false);
  corridor.scale = scale_of(&corridor);
  return corridor;
}

aer_corridor aer_corridor_thinned(aer_job *job, const aer_corridor *corridor,
                                  const aer_prior *prior, size_t most) {
  if (corridor->n <= most) return *corridor;
  size_t edge_count = 0, edge = 0;
  const double *edges = aer_prior_edges(job, prior, &edge_count);
  const size_t stride = (corridor->n + most - 1) / most;
  aer_corridor thin = with_room(job, most + edge_count);
  thin.scale = corridor->scale;
  for (size_t i = 0; i < corridor->n; i++) {
    const bool on_edge = edge < edge_count && corridor->x[i] >= edges[edge] - AER_EDGE_TOLERANCE;
    edge += on_edge;
    if (on_edge || i % stride == 0)
      append(&thin, corridor->x[i], corridor->range[i], corridor->node[i]);
  }
  return thin;
}

aer_lp *aer_corridor_lp(aer_job *job, const aer_corridor *corridor, const aer_prior *prior) {
  aer_range *box = AER_NEW(job, aer_range, corridor->n);
  for (size_t i = 0; i < corridor->n; i++)
    box[i] = aer_range_times(corridor->range[i], 1 / corridor->scale);
  aer_lp *lp = aer_lp_create(job, box, corridor->n);
  const aer_prior scaled = aer_prior_scaled(job, prior, 0, 1, corridor->scale);
  const aer_rows rows = aer_prior_rows(job, &scaled, corridor->x, corridor->n);
  aer_lp_add_rows(lp, &rows);
  return lp;
}

static bool propagation_is_exact(const aer_prior *prior) {
  unsigned shapes = prior->shape;
  for (size_t i = 0; i < prior->piece_count; i++) shapes |= prior->pieces[i].shape;
  if (isfinite(prior->max_curvature)) return false;
  if (!(shapes & (AER_CONVEX | AER_CONCAVE))) return true;
  return (prior->shape == AER_CONVEX || prior->shape == AER_CONCAVE) && shapes == prior->shape &&
         !isfinite(prior->max_slope) &&
         !isfinite(prior->shape == AER_CONVEX ? prior->lower : prior->upper);
}

static bool narrow(aer_job *job, aer_corridor *corridor, const aer_prior *prior, bool fully) {
  if (!aer_corridor_propagate(job, corridor, prior)) return false;
  if (propagation_is_exact(prior) || corridor->n > AER_MOST_LP_POINTS) return true;
  const aer_scratch mark = aer_mark(job);
  aer_lp *lp = aer_corridor_lp(job, corridor, prior);
  const bool empty = aer_lp_any_point(lp).empty;
  if (fully && !empty) {
    aer_lp_ranges(lp, 1, corridor->n, corridor->range);
    for (size_t i = 0; i < corridor->n; i++)
      corridor->range[i] = aer_range_times(corridor->range[i], corridor->scale);
  }
  aer_rewind(job, mark);
  return !empty;
}

bool aer_corridor_narrow(aer_job *job, aer_corridor *corridor, const aer_prior *prior) {
  return narrow(job, corridor, prior, true);
}

bool aer_corridor_admits(aer_job *job, aer_corridor *corridor, const aer_prior *prior) {
  return narrow(job, corridor, prior, false);
}
