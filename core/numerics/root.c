#include "numerics/root.h"

#include <float.h>
#include <math.h>

enum { MOST_STEPS = 200, STEPS_A_BISECTION = 4 };

/* False position with the Illinois rule. The bisections bound the cost at a jump. */
double aer_root(double (*function)(double s, const void *context), const void *context, double low,
                double high) {
  double older = low, newer = high;
  double f_older = function(older, context), f_newer = function(newer, context);
  if (f_older == 0 || (f_older < 0) == (f_newer < 0))
    return fabs(f_older) <= fabs(f_newer) ? low : high;
  const double resolution = 2 * DBL_EPSILON * fmax(fabs(low), fabs(high));
  for (int step = 1; step <= MOST_STEPS && f_newer != 0 && fabs(newer - older) > resolution;
       step++) {
    const double share = step % STEPS_A_BISECTION ? f_newer / (f_newer - f_older) : 0.5;
    /* A step of at least the resolution closes the bracket once the newer end has converged. */
    const double s =
        newer + copysign(fmax(share * fabs(older - newer), resolution / 2), older - newer);
    const double f = function(s, context);
    if ((f < 0) == (f_newer < 0)) {
      f_older /= 2;
    } else {
      older = newer;
      f_older = f_newer;
    }
    newer = s;
    f_newer = f;
  }
  return newer;
}
