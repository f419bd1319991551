/* One spline for F through all readings, with a penalty on the third derivative of f. */
#ifndef AER_INVERSE_FIT_H
#define AER_INVERSE_FIT_H

#include "bounds/corridor.h"
#include "inverse/spline.h"
#include "inverse/survey.h"
#include "numerics/band.h"

/* A reading, or the mean of several, as a linear function of F: G - offset, or a w. */
typedef struct {
  double x, spread, skew; /* the centre, and the second and third moments, of its window */
  double value, precision;
  aer_range range; /* what bounded noise allows */
  double blur;     /* the variance that the model's own error adds */
  aer_channel channel;
  bool second_side, exact;
  aer_row row;
} aer_datum;

typedef struct {
  aer_scatter noise; /* the levels that the fit works with */
  double offset[2], floor[AER_CHANNELS];
  bool two_sides;
  aer_datum *datum;
  size_t count;

  size_t cells;
  double *coefficient; /* the last is the second side's c less the first's */
  double *stiffness;   /* the penalty's weight on each cell */
  aer_range stiffness_limits;
  aer_band_matrix gram, factor, covariance;
  double *moment;
  double scale; /* of the residuals, in units of `noise`; 1 unless the data insist */
  double least_scale;
  double evidence; /* log marginal likelihood */
  double freedom;  /* effective number of parameters */
} aer_fit;

/* Also leaves residuals, calm values and any estimated noise level in the survey. */
aer_fit aer_fit_readings(aer_job *job, aer_survey *survey);
/* The nearest f, as the data measure distance, that obeys the prior and passes through the
 * corridor, if one is given. False if no spline does. Moves the fit's coefficients there. */
bool aer_fit_constrain(aer_job *job, aer_fit *fit, const aer_prior *prior,
                       const aer_corridor *corridor);

/* data.c */
/* Sets the offsets and floors, and the data: means over thin bins if the readings are many. */
void aer_fit_take_means(aer_job *job, aer_fit *fit, const aer_survey *survey);
/* Single readings instead: if they are many, only those nearest to the ends of their ranges. */
void aer_fit_take_extremes(aer_job *job, aer_fit *fit, const aer_survey *survey);
void aer_fit_place_rows(aer_fit *fit);
/* Stores residuals and calm values, and gives each channel's sum of squares and count. */
void aer_fit_residuals(aer_job *job, const aer_fit *fit, aer_survey *survey, double *squares,
                       double *count);

static inline double aer_fit_value(const aer_fit *fit, const aer_datum *datum) {
  double sum = datum->second_side ? fit->coefficient[fit->gram.n] : 0;
  for (size_t i = 0; i < AER_ROW_WIDTH; i++) /* a fixed width unrolls */
    sum += datum->row.weight[i] * fit->coefficient[datum->row.first + i];
  return sum;
}

/* penalised.c */
void aer_fit_resize(aer_job *job, aer_fit *fit, size_t cells);
void aer_fit_assemble(aer_fit *fit);
/* For the current stiffness. False if rounding defeats it. */
bool aer_fit_solve(aer_fit *fit);
/* The fourth difference on a cell, and the sum of the stiffness times its square. */
double aer_fit_difference(const aer_fit *fit, size_t cell);
double aer_fit_penalty(const aer_fit *fit);
/* Sets the covariance, the freedom and, if given, each cell's share of it. */
void aer_fit_spread(aer_fit *fit, double *share);
void aer_fit_stiffen(aer_fit *fit, const double *from, double factor);

/* A quadratic f and the constants go free. */
static inline double aer_fit_unpenalised(const aer_fit *fit) { return fit->two_sides ? 5 : 4; }

/* smoothing.c: chooses the cells and the stiffness by marginal likelihood. */
void aer_fit_smooth(aer_job *job, aer_fit *fit, bool scale_known);

/* bounded.c: the posterior mean under uniform noise. Leaves the fit alone if the data object. */
void aer_fit_bounded(aer_job *job, aer_fit *fit, const aer_survey *survey);

#endif
