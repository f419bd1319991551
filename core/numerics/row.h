/* Ranges, and linear constraints on a few neighbouring unknowns. */
#ifndef AER_NUMERICS_ROW_H
#define AER_NUMERICS_ROW_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* Unlike fmin and fmax these compile to one instruction. A NaN in `b` yields `a`. */
static inline double aer_min(double a, double b) { return b < a ? b : a; }
static inline double aer_max(double a, double b) { return b > a ? b : a; }
static inline double aer_clamp(double value, double low, double high) {
  return aer_min(aer_max(value, low), high);
}

/* Either end may be infinite. */
typedef struct {
  double low, high;
} aer_range;

#define AER_EVERYTHING ((aer_range){-INFINITY, INFINITY})

static inline aer_range aer_range_times(aer_range range, double factor) {
  if (factor == 0) return (aer_range){0, 0};
  if (factor > 0) return (aer_range){range.low * factor, range.high * factor};
  return (aer_range){range.high * factor, range.low * factor};
}

static inline aer_range aer_range_meet(aer_range a, aer_range b) {
  return (aer_range){aer_max(a.low, b.low), aer_min(a.high, b.high)};
}

static inline aer_range aer_range_widened(aer_range range, double margin) {
  return (aer_range){range.low - margin, range.high + margin};
}

static inline double aer_range_size(aer_range range) { return aer_max(-range.low, range.high); }

/* How far `value` lies outside; negative inside. */
static inline double aer_range_excess(aer_range range, double value) {
  return aer_max(range.low - value, value - range.high);
}

enum { AER_ROW_WIDTH = 5 };

/* The sum of weight[i] * unknown[first + i] lies in `range`. */
typedef struct {
  size_t first, count;
  double weight[AER_ROW_WIDTH];
  aer_range range;
} aer_row;

typedef struct {
  aer_row *row;
  size_t count;
} aer_rows;

/* Skips a row that asks nothing. The caller has made room. */
static inline void aer_rows_add(aer_rows *rows, aer_row row) {
  if (row.range.low > -INFINITY || row.range.high < INFINITY) rows->row[rows->count++] = row;
}

static inline double aer_row_value(const aer_row *row, const double *unknown) {
  double sum = 0;
  for (size_t i = 0; i < row->count; i++) sum += row->weight[i] * unknown[row->first + i];
  return sum;
}

#endif
