/* A zero of a function of one variable. Unlike GSL's solvers, it allocates nothing. */
#ifndef AER_NUMERICS_ROOT_H
#define AER_NUMERICS_ROOT_H

/* A zero in [low, high], to rounding. Without a change of sign, the end with the smaller value. */
double aer_root(double (*function)(double s, const void *context), const void *context, double low,
                double high);

#endif
