#include "numerics/band.h"

#include <string.h>

/* Lines of zeros follow the last, so the loops below have a fixed width and unroll. The fit runs
 * them about a hundred times. */
aer_band_matrix aer_band_create(aer_job *job, size_t n) {
  aer_band_matrix matrix = {.n = n};
  matrix.line = aer_alloc(job, n + AER_ROW_WIDTH, sizeof *matrix.line);
  return matrix;
}

void aer_band_copy(aer_band_matrix *to, const aer_band_matrix *from) {
  memcpy(to->line, from->line, (from->n + 1) * sizeof *from->line);
}

void aer_band_clear(aer_band_matrix *matrix) {
  memset(matrix->line, 0, (matrix->n + 1) * sizeof *matrix->line);
}

bool aer_band_factor(aer_band_matrix *matrix) {
  double corner = matrix->line[matrix->n][0];
  for (size_t i = 0; i < matrix->n; i++) {
    double line[AER_ROW_WIDTH + 1];
    memcpy(line, matrix->line[i], sizeof line);
    if (!(line[0] > 0 && line[0] < INFINITY)) return false;
    const double reciprocal = 1 / line[0];
    for (size_t d = 1; d < AER_ROW_WIDTH; d++) {
      double *below = matrix->line[i + d];
      const double multiplier = matrix->line[i][d] = line[d] * reciprocal;
      for (size_t e = d; e < AER_ROW_WIDTH; e++) below[e - d] -= multiplier * line[e];
      below[AER_BORDER] -= multiplier * line[AER_BORDER];
    }
    corner -= line[AER_BORDER] * line[AER_BORDER] * reciprocal;
    matrix->line[i][AER_BORDER] *= reciprocal;
  }
  matrix->line[matrix->n][0] = corner;
  return corner > 0 && corner < INFINITY;
}

double aer_log_product(const double *values, size_t n, size_t stride) {
  double sum = 0, product = 1;
  for (size_t i = 0; i < n; i++) {
    product *= values[i * stride];
    if (product > 1e-150 && product < 1e150) continue;
    sum += log(product);
    product = 1;
  }
  return sum + log(product);
}

double aer_band_log_determinant(const aer_band_matrix *factor) {
  return aer_log_product((const double *)factor->line, factor->n + 1, AER_ROW_WIDTH + 1);
}

static void solve_lower(const aer_band_matrix *factor, double *x, size_t from) {
  double owed[AER_ROW_WIDTH] = {0}, border = 0; /* to the next few entries, and to the last */
  for (size_t i = from; i < factor->n; i++) {
    const double *line = factor->line[i], value = x[i] -= owed[0];
    for (size_t d = 1; d < AER_ROW_WIDTH; d++) owed[d - 1] = owed[d] + line[d] * value;
    border += line[AER_BORDER] * value;
  }
  x[factor->n] -= border;
}

void aer_band_solve(const aer_band_matrix *factor, double *x) {
  const size_t n = factor->n;
  solve_lower(factor, x, 0);
  const double last = x[n] /= factor->line[n][0];
  double after[AER_ROW_WIDTH] = {0};
  for (size_t i = n; i--;) {
    const double *line = factor->line[i];
    double value = x[i] / line[0] - line[AER_BORDER] * last;
    for (size_t d = AER_ROW_WIDTH - 1; d > 0; d--) {
      after[d] = after[d - 1];
      value -= line[d] * after[d];
    }
    x[i] = after[0] = value;
  }
}

void aer_band_invert(const aer_band_matrix *factor, aer_band_matrix *inverse) {
  const size_t n = factor->n;
  const double corner = inverse->line[n][0] = 1 / factor->line[n][0];
  for (size_t i = n; i--;) {
    const double *line = factor->line[i];
    double out[AER_ROW_WIDTH + 1], border = -line[AER_BORDER] * corner, diagonal = 1 / line[0];
    for (size_t d = 1; d < AER_ROW_WIDTH; d++) {
      double sum = line[AER_BORDER] * inverse->line[i + d][AER_BORDER];
      for (size_t e = 1; e < AER_ROW_WIDTH; e++)
        sum += line[e] * (e < d ? inverse->line[i + e][d - e] : inverse->line[i + d][e - d]);
      out[d] = -sum;
      diagonal += line[d] * sum;
      border -= line[d] * inverse->line[i + d][AER_BORDER];
    }
    out[AER_BORDER] = border;
    out[0] = diagonal - line[AER_BORDER] * border;
    memcpy(inverse->line[i], out, sizeof out);
  }
}

/* R = D^(-1/2) L^(-1) */
double *aer_band_inverse_root(aer_job *job, const aer_band_matrix *factor) {
  const size_t size = factor->n + 1;
  double *root = AER_NEW(job, double, size *size);
  double *column = AER_NEW(job, double, size), *scale = AER_NEW(job, double, size);
  for (size_t i = 0; i < size; i++) scale[i] = 1 / sqrt(factor->line[i][0]);
  for (size_t j = 0; j < size; j++) {
    for (size_t i = j; i < size; i++) column[i] = i == j;
    solve_lower(factor, column, j);
    for (size_t i = j; i < size; i++) root[i * size + j] = column[i] * scale[i];
  }
  return root;
}
