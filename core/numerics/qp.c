/* The dual active-set method of Goldfarb and Idnani (1983). */
#include "numerics/qp.h"

#include <string.h>

typedef struct {
  size_t n, active;
  double *root;     /* rotated so that its first `active` rows span the active constraints */
  double *triangle; /* row k: the root times the normal of active constraint k, k + 1 entries */
  double *multiplier, *normal, *dual_step, *step, *x;
} projection;

bool aer_rows_hold(const aer_rows *rows, const double *x, double tolerance) {
  for (size_t i = 0; i < rows->count; i++)
    if (!(aer_range_excess(rows->row[i].range, aer_row_value(&rows->row[i], x)) <= tolerance))
      return false;
  return true;
}

static const aer_row *most_violated(const aer_rows *rows, const double *x, double tolerance) {
  const aer_row *worst = NULL;
  for (size_t i = 0; i < rows->count; i++) {
    const double excess = aer_range_excess(rows->row[i].range, aer_row_value(&rows->row[i], x));
    if (excess > tolerance) {
      tolerance = excess;
      worst = &rows->row[i];
    }
  }
  return worst;
}

typedef struct {
  double cosine, sine;
} rotation;

static void turn(rotation by, double *a, double *b) {
  const double first = by.cosine * *a + by.sine * *b;
  *b = by.cosine * *b - by.sine * *a;
  *a = first;
}

/* Turns rows k and k + 1 of the root so that pair[1] becomes 0. */
static rotation eliminate(projection *p, size_t k, double *pair) {
  const double length = sqrt(pair[0] * pair[0] + pair[1] * pair[1]);
  if (length == 0) return (rotation){1, 0};
  const rotation by = {pair[0] / length, pair[1] / length};
  double *restrict upper = p->root + k * p->n, *restrict lower = upper + p->n;
  for (size_t j = 0; j < p->n; j++) turn(by, &upper[j], &lower[j]);
  pair[0] = length;
  pair[1] = 0;
  return by;
}

static void activate(projection *p, double multiplier) {
  for (size_t k = p->n - 1; k-- > p->active;)
    if (p->normal[k + 1] != 0) eliminate(p, k, p->normal + k);
  memcpy(p->triangle + p->active * p->n, p->normal, (p->active + 1) * sizeof(double));
  p->multiplier[p->active++] = multiplier;
}

static void release(projection *p, size_t leaving) {
  const size_t n = p->n;
  p->active--;
  for (size_t k = leaving; k < p->active; k++) {
    memcpy(p->triangle + k * n, p->triangle + (k + 1) * n, (k + 2) * sizeof(double));
    p->multiplier[k] = p->multiplier[k + 1];
  }
  for (size_t k = leaving; k < p->active; k++) {
    const rotation by = eliminate(p, k, p->triangle + k * n + k);
    for (size_t i = k + 1; i < p->active; i++)
      turn(by, &p->triangle[i * n + k], &p->triangle[i * n + k + 1]);
  }
}

/* The steps that move `row` in the direction `sign` and keep the active rows. Returns how far a
 * unit step moves it, or 0 if the active rows pin it. */
static double find_steps(projection *p, const aer_row *row, double sign) {
  const size_t n = p->n;
  double pinned = 0, loose = 0;
  memset(p->step, 0, n * sizeof(double));
  for (size_t k = 0; k < n; k++) {
    const double *line = p->root + k * n, part = p->normal[k] = sign * aer_row_value(row, line);
    if (k < p->active) {
      pinned += part * part;
      p->dual_step[k] = part;
    } else if (part != 0) {
      loose += part * part;
      for (size_t j = 0; j < n; j++) p->step[j] += part * line[j];
    }
  }
  for (size_t k = p->active; k--;) {
    const double *line = p->triangle + k * n, part = p->dual_step[k] /= line[k];
    for (size_t i = 0; i < k; i++) p->dual_step[i] -= part * line[i];
  }
  return loose > 1e-20 * pinned ? loose : 0;
}

static bool enforce(projection *p, const aer_row *row) {
  const bool raise = aer_row_value(row, p->x) < row->range.low;
  const double sign = raise ? 1 : -1, target = raise ? row->range.low : row->range.high;
  for (double multiplier = 0;;) {
    const double gain = find_steps(p, row, sign);
    double length = gain > 0 ? sign * (target - aer_row_value(row, p->x)) / gain : INFINITY;
    size_t leaving = p->active;
    for (size_t k = 0; k < p->active; k++)
      if (p->dual_step[k] > 0 && p->multiplier[k] < length * p->dual_step[k]) {
        length = p->multiplier[k] / p->dual_step[k];
        leaving = k;
      }
    if (!isfinite(length)) return false;
    for (size_t j = 0; gain > 0 && j < p->n; j++) p->x[j] += length * p->step[j];
    for (size_t k = 0; k < p->active; k++) p->multiplier[k] -= length * p->dual_step[k];
    multiplier += length;
    if (leaving == p->active) {
      activate(p, multiplier);
      return true;
    }
    release(p, leaving);
  }
}

bool aer_project(aer_job *job, size_t n, double *root, const aer_rows *rows, double tolerance,
                 double *x) {
  const aer_scratch mark = aer_mark(job);
  projection p = {.n = n,
                  .triangle = AER_NEW(job, double, n *n),
                  .multiplier = AER_NEW(job, double, n),
                  .normal = AER_NEW(job, double, n),
                  .dual_step = AER_NEW(job, double, n),
                  .step = AER_NEW(job, double, n),
                  .x = aer_copy(job, x, n, sizeof *x)};
  p.root = root;
  for (size_t round = 0; round < 20 * n; round++) {
    aer_checkpoint(job);
    const aer_row *row = most_violated(rows, p.x, tolerance);
    if (!row || !enforce(&p, row)) break;
  }
  const bool found = aer_rows_hold(rows, p.x, tolerance);
  if (found) memcpy(x, p.x, n * sizeof *x);
  aer_rewind(job, mark);
  return found;
}
