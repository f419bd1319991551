/* One implicit step: Radau IIA with four stages, of order 7 and L-stable. The anchors' paths make
 * this an index-2 system whose size changes between steps, which the ODE libraries do not take. */
#ifndef AER_FORWARD_NUMERICAL_RADAU_H
#define AER_FORWARD_NUMERICAL_RADAU_H

#include <complex.h>

#include "forward/numerical/anchors.h"

enum { AER_STAGES = 4, AER_PAIRS = 2 };

typedef struct {
  double node[AER_STAGES];
  double derivative[AER_STAGES][AER_STAGES]; /* of the stages' increments */
  /* That matrix has two conjugate pairs of eigenvalues, so Newton's system splits in two. */
  double complex eigenvalue[AER_PAIRS], to_pair[AER_PAIRS][AER_STAGES],
      from_pair[AER_STAGES][AER_PAIRS];
  double top[AER_STAGES]; /* takes the increments to the last Legendre coefficient in time */
} aer_radau;

typedef struct {
  bool converged;
  int iterations;
  double error;  /* the size of that last coefficient */
  double change; /* the largest change in v, or in a front's place */
  aer_tracks tracks;
} aer_step;

void aer_radau_prepare(aer_job *job, aer_radau *radau);
aer_step aer_radau_step(aer_job *job, const aer_radau *radau, const aer_setting *setting,
                        const aer_mesh *from, const aer_anchors *anchors, double duration,
                        aer_mesh *to);

#endif
