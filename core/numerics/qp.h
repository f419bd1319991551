/* The nearest point that meets a set of rows. Neither GSL nor GLPK has a quadratic solver. */
#ifndef AER_NUMERICS_QP_H
#define AER_NUMERICS_QP_H

#include "base/job.h"
#include "numerics/row.h"

bool aer_rows_hold(const aer_rows *rows, const double *x, double tolerance);

/* Moves the n values of x to the nearest point, in the metric H, that misses no row by more than
 * `tolerance`. `root` is R with R' R = inverse of H, by rows, and is overwritten.
 * False, with x unchanged, if it finds no such point. */
bool aer_project(aer_job *job, size_t n, double *root, const aer_rows *rows, double tolerance,
                 double *x);

#endif
