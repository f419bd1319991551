#include "numerics/piecewise.h"

#include <math.h>
#include <string.h>

#include "numerics/root.h"

enum { LANES = 8, PIECES_A_CHECKPOINT = 1024 };

size_t aer_piecewise_piece(const aer_piecewise *function, double s) {
  size_t low = 0, high = function->count;
  while (high - low > 1) {
    const size_t middle = (low + high) / 2;
    if (s < function->edges[middle])
      high = middle;
    else
      low = middle;
  }
  return low;
}

static double local(const double *edge, double s) {
  return 2 * (s - edge[0]) / (edge[1] - edge[0]) - 1;
}

double aer_piecewise_value(const aer_piecewise *function, double s) {
  const size_t i = aer_piecewise_piece(function, s);
  return aer_chebyshev_sum(function->coefficients + i * function->terms, function->terms,
                           local(function->edges + i, s));
}

/* Clenshaw's recurrence waits on itself, so independent points run side by side. */
static void sum_lanes(const double *c, size_t terms, const double *edge, const double *s,
                      double *values) {
  double y[LANES], next[LANES] = {0}, after[LANES] = {0};
  for (size_t l = 0; l < LANES; l++) y[l] = local(edge, s[l]);
  for (size_t j = terms - 1; j > 0; j--)
    for (size_t l = 0; l < LANES; l++) {
      const double here = (c[j] - after[l]) + 2 * y[l] * next[l];
      after[l] = next[l];
      next[l] = here;
    }
  for (size_t l = 0; l < LANES; l++) values[l] = (c[0] - after[l]) + y[l] * next[l];
}

void aer_piecewise_values(const aer_piecewise *function, size_t n, const double *s,
                          double *values) {
  for (size_t at = 0; at < n;) {
    const size_t i = aer_piecewise_piece(function, s[at]);
    const double *edge = function->edges + i, *c = function->coefficients + i * function->terms;
    size_t end = at + 1;
    while (end < n && s[end] >= edge[0] && s[end] < edge[1]) end++;
    for (; at + LANES <= end; at += LANES) sum_lanes(c, function->terms, edge, s + at, values + at);
    for (; at < end; at++) values[at] = aer_chebyshev_sum(c, function->terms, local(edge, s[at]));
  }
}

static aer_piecewise blank(aer_job *job, size_t count, const double *edges, size_t terms) {
  return (aer_piecewise){count, terms, edges, AER_NEW(job, double, count *terms)};
}

aer_piecewise aer_piecewise_linear(aer_job *job, size_t count, const double *edges,
                                   const double *values) {
  const aer_piecewise line = blank(job, count, edges, 2);
  for (size_t i = 0; i < count; i++) {
    line.coefficients[2 * i] = values[i + 1] / 2 + values[i] / 2;
    line.coefficients[2 * i + 1] = values[i + 1] / 2 - values[i] / 2;
  }
  return line;
}

/* C_j = (c_{j-1} - c_{j+1}) / 2j in y, with c_0 counted twice. */
aer_piecewise aer_piecewise_integral(aer_job *job, const aer_piecewise *function) {
  const size_t terms = function->terms;
  const aer_piecewise integral = blank(job, function->count, function->edges, terms + 1);
  double so_far = 0;
  for (size_t i = 0; i < function->count; i++) {
    const double *c = function->coefficients + i * terms;
    double *out = integral.coefficients + i * (terms + 1);
    const double half = (function->edges[i + 1] - function->edges[i]) / 2;
    for (size_t j = 1; j <= terms; j++) {
      const double before = j == 1 ? 2 * c[0] : c[j - 1], after = j + 1 < terms ? c[j + 1] : 0;
      out[j] = half * (before - after) / (double)(2 * j);
    }
    out[0] = so_far - aer_chebyshev_sum(out, terms + 1, -1);
    so_far = aer_chebyshev_sum(out, terms + 1, 1);
  }
  return integral;
}

/* d_{j-1} = d_{j+1} + 2j c_j in y, with d_0 then halved. */
aer_piecewise aer_piecewise_derivative(aer_job *job, const aer_piecewise *function) {
  const size_t terms = function->terms > 1 ? function->terms - 1 : 1;
  const aer_piecewise derivative = blank(job, function->count, function->edges, terms);
  for (size_t i = 0; i < function->count; i++) {
    const double *c = function->coefficients + i * function->terms;
    double *out = derivative.coefficients + i * terms;
    const double half = (function->edges[i + 1] - function->edges[i]) / 2;
    for (size_t j = function->terms - 1; j > 0; j--)
      out[j - 1] = (j + 1 < terms ? out[j + 1] : 0) + (double)(2 * j) * c[j] / half;
    out[0] /= 2;
  }
  return derivative;
}

void aer_piecewise_rescale(aer_piecewise *function, double shift, double unit) {
  for (size_t i = 0; i < function->count; i++) {
    double *c = function->coefficients + i * function->terms;
    c[0] -= shift;
    for (size_t j = 0; j < function->terms; j++) c[j] /= unit;
  }
}

void aer_piecewise_trim(aer_piecewise *function, double negligible) {
  double *c = function->coefficients;
  size_t terms = 1;
  for (size_t i = 0; i < function->count; i++)
    for (size_t j = terms; j < function->terms; j++)
      if (!(fabs(c[i * function->terms + j]) <= negligible)) terms = j + 1;
  for (size_t i = 1; i < function->count; i++)
    memmove(c + i * terms, c + i * function->terms, terms * sizeof *c);
  function->terms = terms;
}

double aer_piecewise_size(const aer_piecewise *function, double shift) {
  double size = 0;
  for (size_t i = 0; i < function->count; i++) {
    const double *c = function->coefficients + i * function->terms;
    double sum = fabs(c[0] - shift);
    for (size_t j = 1; j < function->terms; j++) sum += fabs(c[j]);
    size = isnan(sum) ? INFINITY : fmax(size, sum);
  }
  return size;
}

typedef struct {
  const aer_piecewise *function;
  double goal;
} target;

static double past_goal(double s, const void *context) {
  const target *aim = context;
  return aer_piecewise_value(aim->function, s) - aim->goal;
}

double aer_piecewise_reach(const aer_piecewise *function, double goal, double from, double to) {
  return aer_root(past_goal, &(target){function, goal}, from, to);
}

const double *aer_piecewise_crossings(aer_job *job, const aer_piecewise *function, size_t *count) {
  /* A line needs its ends only; a resolved series turns far less often than it has terms. */
  const size_t steps = function->terms <= 2 ? 1 : 2 * function->terms;
  double *crossings = AER_NEW(job, double, function->count *steps);
  double before = 0;
  bool was_negative = aer_piecewise_value(function, 0) < 0;
  *count = 0;
  for (size_t i = 0; i < function->count; i++) {
    if (i % PIECES_A_CHECKPOINT == 0) aer_checkpoint(job);
    const double *edge = function->edges + i;
    for (size_t j = 1; j <= steps; j++) {
      const double s = edge[0] + (edge[1] - edge[0]) * (double)j / (double)steps;
      const bool negative = aer_piecewise_value(function, s) < 0;
      if (negative != was_negative)
        crossings[(*count)++] = aer_piecewise_reach(function, 0, before, s);
      was_negative = negative;
      before = s;
    }
  }
  return crossings;
}
