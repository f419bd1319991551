/* At a vertex of the monotone set every value is an end of some range, so dynamic programming over
 * those ends is exact: best(i, v) = (v - f_i)^2 + the largest best(i - 1, v') with v' <= v. */
#include <stdint.h>

#include "bounds/delta1.h"

/* A step takes about a nanosecond and one bit. */
static const size_t MOST_STEPS = 400000000;

typedef struct {
  size_t first, last; /* the levels that a node's range holds */
  size_t bit;         /* where its marks start */
} window;

static double *sorted_ends(aer_job *job, const aer_nodes *nodes, double sign) {
  const size_t n = nodes->n;
  double *level = AER_NEW(job, double, 2 * n);
  for (size_t low = 0, high = 0; high < n;) {
    const double top = aer_range_times(nodes->range[high], sign).high;
    const double bottom = low < n ? aer_range_times(nodes->range[low], sign).low : INFINITY;
    level[low + high] = aer_min(bottom, top);
    *(bottom <= top ? &low : &high) += 1;
  }
  return level;
}

aer_farthest aer_farthest_monotone(aer_job *job, const aer_nodes *nodes, double sign) {
  const size_t n = nodes->n;
  double *witness = AER_NEW(job, double, n);
  const aer_scratch mark = aer_mark(job);
  double *level = sorted_ends(job, nodes, sign);
  size_t levels = 1, steps = 0;
  for (size_t i = 1; i < 2 * n; i++)
    if (level[i] > level[levels - 1]) level[levels++] = level[i];
  window *windows = AER_NEW(job, window, n);
  for (size_t i = 0, first = 0, last = 0; i < n; i++) {
    const aer_range range = aer_range_times(nodes->range[i], sign);
    while (last + 1 < levels && level[last + 1] <= range.high) last++;
    while (first < last && level[first] < range.low) first++;
    windows[i] = (window){first, last, steps};
    steps += last - first + 1;
  }
  if (steps > MOST_STEPS) {
    aer_rewind(job, mark);
    return (aer_farthest){.bound = INFINITY, .attained = NAN};
  }

  /* best[v] is the running maximum up to level v; a mark says that v itself sets it. */
  double *best = AER_NEW(job, double, levels), running = 0;
  uint64_t *marks = AER_NEW(job, uint64_t, steps / 64 + 1);
  for (size_t i = 0; i < n; i++) {
    if (i % 256 == 0) aer_checkpoint(job);
    const window *at = &windows[i];
    for (size_t v = i ? at[-1].last + 1 : 0; v <= at->last; v++) best[v] = running;
    running = -1;
    for (size_t v = at->first, bit = at->bit; v <= at->last; v++, bit++) {
      const double gap = level[v] - sign * nodes->f[i], sum = best[v] + gap * gap;
      marks[bit / 64] |= (uint64_t)(sum > running) << (bit % 64);
      best[v] = running = aer_max(running, sum);
    }
  }
  for (size_t i = n, v = levels; i--;) {
    const window *at = &windows[i];
    if (v > at->last) v = at->last;
    for (size_t bit = at->bit + v - at->first;
         v > at->first && !(marks[bit / 64] >> (bit % 64) & 1U); bit--)
      v--;
    witness[i] = sign * level[v];
  }
  aer_rewind(job, mark);
  return (aer_farthest){running, running, witness};
}
