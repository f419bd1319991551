#include "numerics/dense.h"

#include <math.h>

static double size_of(double complex z) { return fabs(creal(z)) + fabs(cimag(z)); }

static void swap(double complex *a, double complex *b) {
  const double complex kept = *a;
  *a = *b;
  *b = kept;
}

void aer_dense_factor(size_t n, double complex *matrix, size_t *pivot) {
  for (size_t k = 0; k < n; k++) {
    pivot[k] = k;
    for (size_t i = k + 1; i < n; i++)
      if (size_of(matrix[i * n + k]) > size_of(matrix[pivot[k] * n + k])) pivot[k] = i;
    for (size_t j = 0; j < n; j++) swap(&matrix[k * n + j], &matrix[pivot[k] * n + j]);
    for (size_t i = k + 1; i < n; i++) {
      const double complex multiplier = matrix[i * n + k] /= matrix[k * n + k];
      for (size_t j = k + 1; j < n; j++) matrix[i * n + j] -= multiplier * matrix[k * n + j];
    }
  }
}

void aer_dense_solve(size_t n, const double complex *factor, const size_t *pivot,
                     double complex *x) {
  for (size_t i = 0; i < n; i++) {
    swap(&x[i], &x[pivot[i]]);
    for (size_t j = 0; j < i; j++) x[i] -= factor[i * n + j] * x[j];
  }
  for (size_t i = n; i--;) {
    for (size_t j = i + 1; j < n; j++) x[i] -= factor[i * n + j] * x[j];
    x[i] /= factor[i * n + i];
  }
}
