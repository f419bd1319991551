#include "forward/numerical/readout.h"

#include "numerics/curve.h"
#include "numerics/root.h"
#include "numerics/row.h"

enum { SAMPLES = 4 };

/* A front is at least this many times steeper than a straight line between the extremes of v. */
static const double PROMINENCE = 4;

static void derivatives_at(const aer_mesh *mesh, double s, double derivative[3]) {
  const size_t e = aer_cell_of(mesh->edge, mesh->n + 1, s);
  const double scale = 2 / mesh->width[e];
  aer_modes_at(&mesh->v[e], aer_clamp((s - mesh->edge[e]) * scale - 1, -1, 1), derivative);
  derivative[1] *= scale;
  derivative[2] *= scale * scale;
}

typedef struct {
  const aer_mesh *mesh;
  double step;
} probe;

/* A second difference over the front's own width, which is far less noisy than v''. */
static double bend_at(double s, const void *context) {
  const probe *at = context;
  double sum = 0, derivative[3];
  for (int i = -1; i <= 1; i++) {
    derivatives_at(at->mesh, s + i * at->step, derivative);
    sum += (i ? 1 : -2) * derivative[0];
  }
  return sum;
}

/* A formed front of height D has the slope k D^2 / (8 mu), and tails of length 2 mu / (k D). */
static aer_front front_of(const aer_scaled *scaled, const aer_mesh *mesh) {
  const aer_front none = {NAN, NAN, NAN, NAN};
  aer_range values = {INFINITY, -INFINITY};
  double steepest = 0, position = 0, derivative[3];
  for (size_t i = 0; i <= SAMPLES * mesh->n; i++) {
    const size_t e = i / SAMPLES;
    const double s =
        e < mesh->n ? mesh->edge[e] + mesh->width[e] * (double)(i % SAMPLES) / SAMPLES : 1;
    derivatives_at(mesh, s, derivative);
    values = (aer_range){aer_min(values.low, derivative[0]), aer_max(values.high, derivative[0])};
    if (derivative[1] > steepest) position = s;
    steepest = aer_max(steepest, derivative[1]);
  }
  const double span = values.high - values.low;
  if (scaled->k == 0 || !(steepest > PROMINENCE * span && span > 1e-9)) return none;
  const double height = aer_min(sqrt(8 * scaled->mu * steepest / scaled->k), span),
               length = height / (4 * steepest);
  const double step = aer_min(length, aer_min(position, 1 - position) / 2);
  if (step > 0)
    position = aer_root(bend_at, &(probe){mesh, step}, position - step, position + step);
  derivatives_at(mesh, position, derivative);
  /* Where v'' = 0 the equation gives the speed of the level; at a wall the front stands. */
  const double speed = step < length / 2
                           ? 0
                           : scaled->drift - scaled->k * derivative[0] +
                                 aer_piecewise_value(&scaled->source.function, position) / steepest;
  const double reach = length * log(aer_max(height / (scaled->mu * scaled->mu), 10));
  return (aer_front){position, speed, aer_max(position - reach, 0), aer_min(position + reach, 1)};
}

double aer_mesh_read(const aer_scaled *scaled, const aer_mesh *mesh, aer_slice *slice) {
  double difference = 0, derivative[3];
  for (size_t i = 0; i < scaled->points; i++) {
    const double s = scaled->s[i];
    derivatives_at(mesh, s, derivative);
    if (s <= 0 || s >= 1) derivative[0] = s <= 0 ? scaled->left : scaled->right;
    difference = aer_max(difference, fabs(derivative[0] - slice->v[i]));
    slice->v[i] = derivative[0];
    slice->slope[i] = derivative[1];
  }
  slice->front = front_of(scaled, mesh);
  return difference;
}
