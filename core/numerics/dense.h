/* Small dense complex systems, by rows. GSL's LU allocates, and crashes if that fails. */
#ifndef AER_NUMERICS_DENSE_H
#define AER_NUMERICS_DENSE_H

#include <complex.h>
#include <stddef.h>

/* In place, with partial pivoting. A singular matrix gives solutions that are not finite. */
void aer_dense_factor(size_t n, double complex *matrix, size_t *pivot);
void aer_dense_solve(size_t n, const double complex *factor, const size_t *pivot,
                     double complex *x);

#endif
