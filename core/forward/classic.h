/* The paper's solution of order 0, for a scaled problem whose branches exist. */
#ifndef AER_FORWARD_CLASSIC_H
#define AER_FORWARD_CLASSIC_H

#include "forward/scaled.h"

/* A source with more pieces than this does not lend its edges to `area`. */
enum { AER_MOST_GUIDE_PIECES = 8192 };

/* phiL = -sqrt(left^2 + 2F) and phiR = sqrt(right^2 - 2(F(1) - F)). */
typedef struct {
  double left, right;
} aer_branches;

/* (phiL^2 - phiR^2) / 2 is a constant, `drive`. So the front's law x0' = -(phiL + phiR) / 2 reads
 * (phiR - phiL) x0' = drive, and area(x0) grows in step with time: there is no ODE to solve. */
typedef struct {
  const aer_scaled *scaled;
  double total_load; /* F(1) */
  double drive;
  aer_piecewise area;     /* the integral of phiR - phiL from 0 */
  double start;           /* the front at time 0; NaN if the initial profile has none */
  double wall, exit_time; /* the end that the front reaches, and when; infinite if it stands */
} aer_classic;

/* If the branches cannot be resolved, `area` has no pieces and `start` is where that happened. */
aer_classic aer_classic_prepare(aer_job *job, const aer_scaled *scaled);
aer_branches aer_classic_branches(const aer_classic *classic, double s);
aer_branches aer_classic_branches_at_load(const aer_classic *classic, double load);
/* The layer ends where its term falls to mu^2 in scaled units, or at a wall. */
aer_front aer_front_with_edges(double mu, double position, double jump, double speed);
/* From exit_time on, the front is held at the wall. */
aer_front aer_classic_front(const aer_classic *classic, double time);
/* U0 at n points, with its front at `front`. */
void aer_classic_values(aer_job *job, const aer_classic *classic, double front, size_t n,
                        const double *s, double *v, double *slope);
aer_slice aer_classic_slice(aer_job *job, const aer_classic *classic, double time);

#endif
