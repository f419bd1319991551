/* Maximising a convex function: on a box each square lies below its chord, so one linear programme
 * gives an upper bound and an admissible point. Ascent improves the point; branching closes the
 * gap. The limits are counts, so that a request always gets the same reply. */
#include <string.h>

#include "bounds/delta1.h"

enum { ASCENT_STEPS = 2, SMALL_NODES = 12, SMALL_SPLITS = 3000 };

typedef struct {
  aer_range *range;
  double bound;
  size_t split; /* the node whose chord errs most, and where to cut it */
  double at;
} box;

typedef struct {
  const aer_nodes *nodes;
  aer_lp *lp;
  const size_t *column;
  double scale, *objective, *point, *witness;
  aer_farthest *best;
} search;

/* Maximises direction . g, keeps the point if it is the farthest yet, and returns the bound. */
static double push(search *s, const double *direction, bool *found) {
  const size_t n = s->nodes->n;
  double largest = 0;
  for (size_t i = 0; i < n; i++) largest = aer_max(largest, fabs(direction[i]));
  if (largest == 0) largest = 1;
  for (size_t i = 0; i < n; i++) s->objective[s->column[i]] = direction[i] / largest;
  const aer_lp_result result = aer_lp_maximise(s->lp, s->objective);
  *found = result.x != NULL;
  if (result.x) {
    for (size_t i = 0; i < n; i++)
      s->point[i] = aer_clamp(s->scale * result.x[s->column[i]], s->nodes->range[i].low,
                              s->nodes->range[i].high);
    const double distance = aer_squared_distance(s->nodes, s->point);
    if (!s->best->witness || distance > s->best->attained) {
      s->best->witness = memcpy(s->witness, s->point, n * sizeof(double));
      s->best->attained = distance;
    }
  }
  return result.bound * largest * s->scale;
}

/* (g - f)^2 <= (low + high - 2 f)(g - f) - (low - f)(high - f) */
static void bound_box(search *s, box *part, double *direction) {
  const aer_nodes *nodes = s->nodes;
  double constant = 0, worst = 0;
  for (size_t i = 0; i < nodes->n; i++) {
    const double low = part->range[i].low - nodes->f[i], high = part->range[i].high - nodes->f[i];
    aer_lp_set_box(s->lp, s->column[i], aer_range_times(part->range[i], 1 / s->scale));
    direction[i] = low + high;
    constant -= direction[i] * nodes->f[i] + low * high;
  }
  bool found = false;
  part->bound = aer_min(part->bound, push(s, direction, &found) + constant);
  part->split = nodes->n;
  for (size_t i = 0; found && i < nodes->n; i++) {
    const double gap = (s->point[i] - part->range[i].low) * (part->range[i].high - s->point[i]);
    if (gap <= worst) continue;
    worst = gap;
    part->split = i;
    part->at = s->point[i];
  }
}

static void ascend(search *s, double *direction) {
  bool found = true;
  for (int step = 0; step < ASCENT_STEPS && found && s->best->witness; step++) {
    const double before = s->best->attained;
    for (size_t i = 0; i < s->nodes->n; i++) direction[i] = s->best->witness[i] - s->nodes->f[i];
    push(s, direction, &found);
    if (s->best->attained <= before * 1.001) break;
  }
}

void aer_farthest_search(aer_job *job, const aer_nodes *nodes, aer_lp *lp, const size_t *column,
                         double scale, aer_farthest *best) {
  const size_t n = nodes->n, splits = n <= SMALL_NODES ? SMALL_SPLITS : 0;
  search s = {nodes,
              lp,
              column,
              scale,
              AER_NEW(job, double, aer_lp_columns(lp)),
              AER_NEW(job, double, n),
              AER_NEW(job, double, n),
              best};
  double *direction = AER_NEW(job, double, n);
  box *boxes = AER_NEW(job, box, splits + 1);
  boxes[0] =
      (box){.range = aer_copy(job, nodes->range, n, sizeof(aer_range)), .bound = best->bound};
  bound_box(&s, boxes, direction);
  ascend(&s, direction);
  for (size_t count = 1;; count++) {
    box *top = boxes;
    for (size_t i = 1; i < count; i++)
      if (boxes[i].bound > top->bound) top = &boxes[i];
    best->bound = top->bound;
    if (count > splits || top->split == n || aer_farthest_is_exact(best)) break;
    /* Both halves hold the point that was cut at, so neither is ever discarded as empty. */
    box *other = &boxes[count];
    *other = *top;
    other->range = aer_copy(job, top->range, n, sizeof(aer_range));
    top->range[top->split].high = other->range[top->split].low = top->at;
    bound_box(&s, top, direction);
    bound_box(&s, other, direction);
  }
  aer_lp_close(lp);
}
