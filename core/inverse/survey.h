/* The readings on the unit interval, with u and the flow speed near 1.
 *
 * Outside its layer a settled profile obeys G + (mu / a) G' = F + c, where G = k u^2 / 2 - drift u,
 * a = k u - drift and F' = f. So G is F + c, and a w is f, averaged over an exponential window of
 * length mu / |a| on the side towards which the flow runs. Everything here rests on that. */
#ifndef AER_INVERSE_SURVEY_H
#define AER_INVERSE_SURVEY_H

#include <stdint.h>

#include "inverse/inverse.h"

typedef enum { AER_U, AER_W, AER_CHANNELS } aer_channel;

typedef struct {
  double x, value[AER_CHANNELS];
  double calm;                  /* u with as little noise as we know it */
  double fade;                  /* the share of the layer's amplitude that can reach this far */
  float residual[AER_CHANNELS]; /* from the latest fit, in standard deviations */
  uint32_t index, shot;
  uint8_t side; /* 0 where a < 0, 1 where a > 0; each has its own c */
  bool exact;   /* a known end value, not a reading */
  bool use[AER_CHANNELS], spike[AER_CHANNELS];
} aer_reading;

/* What a layer adds to G is at most fade (amplitude |a| + reach max |f|). */
typedef struct {
  double amplitude, reach, length;
} aer_tail;

/* One snapshot: a run of readings in rising x. */
typedef struct {
  size_t first, count;
  double elapsed;
  aer_layer layer;
  aer_tail tail[2];
} aer_shot;

typedef struct {
  double level[AER_CHANNELS];
  bool relative, normal;
} aer_scatter;

typedef struct {
  const aer_inverse_problem *problem;
  size_t n, shot_count, given;
  aer_reading *reading;
  aer_shot *shot;
  bool has_w;
  double mu, k, drift, sign; /* sign is -1 if the source adds */
  double origin, end, length, u_unit, f_unit, time_unit;
  aer_scatter noise; /* as stated; where it was not, as estimated */
  bool stated[AER_CHANNELS];
  double rough[AER_CHANNELS]; /* the level that neighbouring readings suggest */
} aer_survey;

aer_survey aer_survey_gather(aer_job *job, const aer_inverse_problem *problem);
aer_reading_id aer_reading_id_of(const aer_survey *survey, const aer_reading *reading);
/* The path of a snapshot in the request. */
const char *aer_snapshot_field(aer_job *job, const aer_inverse_problem *problem, size_t snapshot);
/* A level in the caller's units. */
double aer_level_unscaled(const aer_survey *survey, aer_channel channel, double level);

static inline double aer_speed(const aer_survey *survey, double u) {
  return survey->k * u - survey->drift;
}

static inline double aer_flux(const aer_survey *survey, double u) {
  return survey->sign * (survey->k * u / 2 - survey->drift) * u;
}

/* The half-width or the standard deviation of the noise on `value`. */
static inline double aer_noise_size(const aer_scatter *noise, aer_channel channel, double value) {
  return noise->level[channel] * (noise->relative ? fabs(value) : 1);
}

#define AER_SQRT3 1.7320508075688772

static inline double aer_noise_deviation(const aer_scatter *noise, aer_channel channel,
                                         double value) {
  return aer_noise_size(noise, channel, value) * (noise->normal ? 1 : 1 / AER_SQRT3);
}

/* Where the truth lies if the noise on a reading is at most `multiple` times its level. */
static inline aer_range aer_noise_range(const aer_scatter *noise, aer_channel channel, double value,
                                        double multiple) {
  const double size = multiple * noise->level[channel];
  if (!noise->relative) return (aer_range){value - size, value + size};
  if (size >= 1) return AER_EVERYTHING;
  return aer_range_times((aer_range){1 / (1 + size), 1 / (1 - size)}, value);
}

/* G over a range of u on one side, where it is monotone. */
static inline aer_range aer_flux_range(const aer_survey *survey, aer_range u) {
  if (!(aer_speed(survey, u.low) * aer_speed(survey, u.high) > 0)) return AER_EVERYTHING;
  const double first = aer_flux(survey, u.low), second = aer_flux(survey, u.high);
  return (aer_range){aer_min(first, second), aer_max(first, second)};
}

#endif
