/* The coefficients of the Radau method, from its definition. */
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_sf_legendre.h>

#include "forward/numerical/radau.h"
#include "numerics/dense.h"
#include "numerics/root.h"

static double radau_polynomial(double t, const void *unused) {
  (void)unused;
  return gsl_sf_legendre_Pl(AER_STAGES, 2 * t - 1) - gsl_sf_legendre_Pl(AER_STAGES - 1, 2 * t - 1);
}

/* The polynomial through 0 at time 0 and through the stages, in barycentric form. */
static void differentiate(aer_radau *radau) {
  const double *t = radau->node;
  double weight[AER_STAGES];
  for (size_t i = 0; i < AER_STAGES; i++) {
    weight[i] = 1 / t[i];
    radau->derivative[i][i] = 1 / t[i];
    for (size_t j = 0; j < AER_STAGES; j++) {
      if (j == i) continue;
      weight[i] /= t[i] - t[j];
      radau->derivative[i][i] += 1 / (t[i] - t[j]);
    }
    radau->top[i] = weight[i] / 70; /* the shifted P_4 starts with 70 t^4 */
  }
  for (size_t i = 0; i < AER_STAGES; i++)
    for (size_t j = 0; j < AER_STAGES; j++)
      if (j != i) radau->derivative[i][j] = weight[j] / weight[i] / (t[i] - t[j]);
}

void aer_radau_prepare(aer_job *job, aer_radau *radau) {
  const double brackets[] = {0, 0.25, 0.6, 0.95};
  for (size_t i = 0; i + 1 < AER_STAGES; i++)
    radau->node[i] = aer_root(radau_polynomial, NULL, brackets[i], brackets[i + 1]);
  radau->node[AER_STAGES - 1] = 1;
  differentiate(radau);

  double complex values[AER_STAGES], vectors[AER_STAGES][AER_STAGES];
  gsl_matrix_view matrix = gsl_matrix_view_array(
      aer_copy(job, radau->derivative, 1, sizeof radau->derivative), AER_STAGES, AER_STAGES);
  gsl_vector_complex_view value_view = gsl_vector_complex_view_array((double *)values, AER_STAGES);
  gsl_matrix_complex_view vector_view =
      gsl_matrix_complex_view_array((double *)vectors, AER_STAGES, AER_STAGES);
  gsl_eigen_nonsymmv_workspace *workspace = gsl_eigen_nonsymmv_alloc(AER_STAGES);
  if (!workspace) aer_fail_memory(job);
  gsl_eigen_nonsymmv(&matrix.matrix, &value_view.vector, &vector_view.matrix, workspace);
  gsl_eigen_nonsymmv_free(workspace);
  /* With the real and imaginary parts of the eigenvectors as columns, the inverse is real too. */
  double complex parts[AER_STAGES * AER_STAGES];
  for (size_t pair = 0; pair < AER_PAIRS; pair++) {
    radau->eigenvalue[pair] = values[2 * pair];
    for (size_t i = 0; i < AER_STAGES; i++) {
      radau->from_pair[i][pair] = vectors[i][2 * pair];
      parts[i * AER_STAGES + 2 * pair] = creal(vectors[i][2 * pair]);
      parts[i * AER_STAGES + 2 * pair + 1] = -cimag(vectors[i][2 * pair]);
    }
  }
  size_t pivot[AER_STAGES];
  aer_dense_factor(AER_STAGES, parts, pivot);
  for (size_t i = 0; i < AER_STAGES; i++) {
    double complex column[AER_STAGES] = {0};
    column[i] = 1;
    aer_dense_solve(AER_STAGES, parts, pivot, column);
    for (size_t pair = 0; pair < AER_PAIRS; pair++)
      radau->to_pair[pair][i] = column[2 * pair] + I * column[2 * pair + 1];
  }
}
