#include "numerics/band.h"

#include <string.h>

aer_band_matrix aer_band_create(aer_job *job, size_t n) {
  aer_band_matrix matrix = {.n = n};
  matrix.line = aer_alloc(job, n + 1, sizeof *matrix.line);
  return matrix;
}

void aer_band_copy(aer_band_matrix *to, const aer_band_matrix *from) {
  memcpy(to->line, from->line, (from->n + 1) * sizeof *from->line);
}

void aer_band_clear(aer_band_matrix *matrix) {
  memset(matrix->line, 0, (matrix->n + 1) * sizeof *matrix->line);
}

static size_t width_at(const aer_band_matrix *matrix, size_t i) {
  return matrix->n - i < AER_ROW_WIDTH ? matrix->n - i : AER_ROW_WIDTH;
}

bool aer_band_factor(aer_band_matrix *matrix) {
  double *corner = matrix->line[matrix->n];
  for (size_t i = 0; i < matrix->n; i++) {
    double *line = matrix->line[i];
    if (!(line[0] > 0 && line[0] < INFINITY)) return false;
    const double reciprocal = 1 / line[0];
    const size_t width = width_at(matrix, i);
    for (size_t d = 1; d < width; d++) {
      double *below = matrix->line[i + d];
      const double multiplier = line[d] * reciprocal;
      for (size_t e = d; e < width; e++) below[e - d] -= multiplier * line[e];
      below[AER_BORDER] -= multiplier * line[AER_BORDER];
      line[d] = multiplier;
    }
    corner[0] -= line[AER_BORDER] * line[AER_BORDER] * reciprocal;
    line[AER_BORDER] *= reciprocal;
  }
  return corner[0] > 0 && corner[0] < INFINITY;
}

double aer_band_log_determinant(const aer_band_matrix *factor) {
  double sum = 0;
  for (size_t i = 0; i <= factor->n; i++) sum += log(factor->line[i][0]);
  return sum;
}

static void solve_lower(const aer_band_matrix *factor, double *x, size_t from) {
  for (size_t i = from; i < factor->n; i++) {
    const double *line = factor->line[i];
    for (size_t d = 1; d < width_at(factor, i); d++) x[i + d] -= line[d] * x[i];
    x[factor->n] -= line[AER_BORDER] * x[i];
  }
}

void aer_band_solve(const aer_band_matrix *factor, double *x) {
  const size_t n = factor->n;
  solve_lower(factor, x, 0);
  x[n] /= factor->line[n][0];
  for (size_t i = n; i--;) {
    const double *line = factor->line[i];
    double value = x[i] / line[0] - line[AER_BORDER] * x[n];
    for (size_t d = 1; d < width_at(factor, i); d++) value -= line[d] * x[i + d];
    x[i] = value;
  }
}

void aer_band_invert(const aer_band_matrix *factor, aer_band_matrix *inverse) {
  const size_t n = factor->n;
  const double corner = inverse->line[n][0] = 1 / factor->line[n][0];
  for (size_t i = n; i--;) {
    const double *line = factor->line[i];
    double *out = inverse->line[i];
    const size_t width = width_at(factor, i);
    double border = -line[AER_BORDER] * corner, diagonal = 1 / line[0];
    for (size_t d = 1; d < width; d++) {
      double sum = line[AER_BORDER] * inverse->line[i + d][AER_BORDER];
      for (size_t e = 1; e < width; e++)
        sum += line[e] * (e < d ? inverse->line[i + e][d - e] : inverse->line[i + d][e - d]);
      out[d] = -sum;
      diagonal += line[d] * sum;
      border -= line[d] * inverse->line[i + d][AER_BORDER];
    }
    out[AER_BORDER] = border;
    out[0] = diagonal - line[AER_BORDER] * border;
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
