/* A symmetric positive definite matrix of half-width 4, bordered by one full row and column.
 * GSL's banded Cholesky has neither the border nor the band of the inverse. */
#ifndef AER_NUMERICS_BAND_H
#define AER_NUMERICS_BAND_H

#include "base/job.h"
#include "numerics/row.h"

/* line[i][d] is entry (i + d, i), line[i][AER_BORDER] is entry (n, i), and line[n][0] the corner.
 */
enum { AER_BORDER = AER_ROW_WIDTH };
typedef struct {
  size_t n;
  double (*line)[AER_ROW_WIDTH + 1];
} aer_band_matrix;

aer_band_matrix aer_band_create(aer_job *job, size_t n);
void aer_band_copy(aer_band_matrix *to, const aer_band_matrix *from);
void aer_band_clear(aer_band_matrix *matrix);

/* v has AER_ROW_WIDTH entries from `first`, and `border` as entry n. This adds weight v v'. */
static inline void aer_band_add(aer_band_matrix *matrix, size_t first, const double *v,
                                double border, double weight) {
  for (size_t i = 0; i < AER_ROW_WIDTH; i++) {
    double *line = matrix->line[first + i];
    const double scaled = weight * v[i];
    for (size_t d = 0; i + d < AER_ROW_WIDTH; d++) line[d] += scaled * v[i + d];
    line[AER_BORDER] += scaled * border;
  }
  matrix->line[matrix->n][0] += weight * border * border;
}

/* v' A v, for v as above. */
static inline double aer_band_form(const aer_band_matrix *matrix, size_t first, const double *v,
                                   double border) {
  double sum = border * border * matrix->line[matrix->n][0];
  for (size_t i = 0; i < AER_ROW_WIDTH; i++) {
    const double *line = matrix->line[first + i];
    double across = line[AER_BORDER] * border;
    for (size_t d = 1; i + d < AER_ROW_WIDTH; d++) across += line[d] * v[i + d];
    sum += v[i] * (line[0] * v[i] + 2 * across);
  }
  return sum;
}

/* L D L' in place, D on the diagonal. False if rounding has eaten a pivot. */
bool aer_band_factor(aer_band_matrix *matrix);
/* The sum of the logarithms of n values within 1e±150, for a few calls of log in place of n. */
double aer_log_product(const double *values, size_t n, size_t stride);
double aer_band_log_determinant(const aer_band_matrix *factor);
/* In place, on n + 1 values. */
void aer_band_solve(const aer_band_matrix *factor, double *x);
/* The entries of the inverse that lie in the band and the border (Takahashi's recurrence). */
void aer_band_invert(const aer_band_matrix *factor, aer_band_matrix *inverse);
/* A dense square root R of the inverse, R' R = inverse, by rows of n + 1. */
double *aer_band_inverse_root(aer_job *job, const aer_band_matrix *factor);

#endif
