#include "inverse/spline.h"

/* 24 times the five B-splines on a cell: a row for each power of t in [0, 1]. */
static const double POWERS[5][5] = {{1, 11, 11, 1, 0},
                                    {-4, -12, 12, 4, 0},
                                    {6, -6, -6, 6, 0},
                                    {-4, 12, -12, 4, 0},
                                    {1, -4, 6, -4, 1}};

static aer_row row_on(size_t cells, size_t cell, double x, const double mix[AER_ROW_WIDTH]) {
  const double m = (double)cells, t = x * m - (double)cell;
  const double d0 = mix[0] / 24, d1 = mix[1] * m / 24, d2 = mix[2] * m * m / 24;
  const double d3 = mix[3] * m * m * m / 24, d4 = mix[4] * m * m * m * m / 24;
  /* The mix of derivatives applied to 1, t, ..., t^4. */
  const double applied[5] = {d0, d0 * t + d1, (d0 * t + 2 * d1) * t + 2 * d2,
                             ((d0 * t + 3 * d1) * t + 6 * d2) * t + 6 * d3,
                             (((d0 * t + 4 * d1) * t + 12 * d2) * t + 24 * d3) * t + 24 * d4};
  aer_row row = {.first = cell, .count = AER_ROW_WIDTH};
  for (size_t p = 0; p < 5; p++)
    for (size_t i = 0; i < 5; i++) row.weight[i] += applied[p] * POWERS[p][i];
  return row;
}

aer_row aer_spline_row(size_t cells, double x, const double mix[AER_ROW_WIDTH]) {
  return row_on(cells, (size_t)aer_clamp(x * (double)cells, 0, (double)(cells - 1)), x, mix);
}

aer_curve aer_spline_source(aer_job *job, size_t cells, const double *coefficient) {
  double *x = AER_NEW(job, double, cells + 1);
  const aer_curve curve = {cells, x, aer_alloc(job, cells, sizeof *curve.power)};
  for (size_t cell = 0; cell < cells; cell++) {
    x[cell + 1] = (double)(cell + 1) / (double)cells;
    double scale = 1.0 / 24;
    for (size_t p = 1; p < 5; p++) {
      scale *= (double)cells;
      for (size_t i = 0; i < 5; i++)
        curve.power[cell][p - 1] += POWERS[p][i] * (coefficient[cell + i] - coefficient[cell]);
      curve.power[cell][p - 1] *= (double)p * scale;
    }
  }
  return curve;
}

/* A polynomial lies between its Bernstein coefficients, which for a cubic are the values at the
 * ends and those a third of the way along the tangents there. */
static void add_stretch(aer_rows *rows, size_t cells, size_t cell, double from, double to,
                        const aer_limits *limits) {
  for (size_t order = 0; order < AER_ORDERS; order++) {
    if (limits->of[order].low == -INFINITY && limits->of[order].high == INFINITY) continue;
    const size_t degree = 3 - order;
    /* Scaled to the size of f, so that one tolerance serves all rows. */
    const double scale = pow((double)cells / 4, -(double)order);
    for (size_t i = 0; i <= degree; i++) {
      const bool first_half = 2 * i <= degree;
      double mix[AER_ROW_WIDTH] = {0};
      mix[order + 1] = scale;
      if (i != 0 && i != degree)
        mix[order + 2] = scale * (first_half ? to - from : from - to) / (double)degree;
      aer_row row = row_on(cells, cell, first_half ? from : to, mix);
      row.range = aer_range_times(limits->of[order], scale);
      aer_rows_add(rows, row);
    }
  }
}

aer_rows aer_spline_prior_rows(aer_job *job, size_t cells, const aer_prior *prior, size_t spare) {
  size_t edge_count = 0, edge = 1;
  const double *edges = aer_prior_edges(job, prior, &edge_count);
  aer_rows rows = {.row = AER_NEW(job, aer_row, 9 * (cells + edge_count) + spare)};
  double from = 0;
  for (size_t cell = 0; cell < cells;) {
    const double end = (double)(cell + 1) / (double)cells, to = aer_min(end, edges[edge]);
    const aer_limits limits = aer_prior_on(prior, from, to);
    if (to - from > 4 * AER_EDGE_TOLERANCE) add_stretch(&rows, cells, cell, from, to, &limits);
    edge += to == edges[edge];
    cell += to == end;
    from = to;
  }
  return rows;
}
