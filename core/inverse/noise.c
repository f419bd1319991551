#include "inverse/noise.h"

#include <gsl/gsl_statistics_double.h>

enum { MOST_SAMPLES = 2048 };

/* How far readings lie off the chord of their neighbours, in units of one reading's noise. */
typedef struct {
  size_t n;
  double *off, *size, *scratch;
} samples;

static samples take_samples(aer_job *job, const aer_survey *survey, aer_channel channel) {
  const size_t stride = survey->n / MOST_SAMPLES + 1, most = survey->n / stride + 1;
  samples all = {0, AER_NEW(job, double, most), AER_NEW(job, double, most),
                 AER_NEW(job, double, most)};
  const aer_reading *before = NULL, *middle = NULL;
  for (size_t i = 0, count = 0; i < survey->n; i++) {
    const aer_reading *after = &survey->reading[i];
    if (after->exact || !after->use[channel]) continue;
    if (before && before->shot == after->shot && count++ % stride == 0) {
      const double t =
          after->x > before->x ? (middle->x - before->x) / (after->x - before->x) : 0.5;
      const double a = (1 - t) * before->value[channel], b = middle->value[channel],
                   c = t * after->value[channel];
      const double norm = sqrt(1 + t * t + (1 - t) * (1 - t));
      all.off[all.n] = fabs(a - b + c) / norm;
      all.size[all.n] = sqrt(a * a + b * b + c * c) / norm;
      all.n += all.size[all.n] > 0;
    }
    before = middle;
    middle = after;
  }
  return all;
}

/* A quantile, since the front and any spikes lie far off their chords. */
static double deviation(samples *all, bool relative) {
  if (all->n == 0) return AER_LEAST_LEVEL;
  double smallest = INFINITY;
  for (size_t i = 0; i < all->n; i++) {
    all->scratch[i] = all->off[i] / (relative ? all->size[i] : 1);
    if (all->scratch[i] > AER_LEAST_LEVEL) smallest = aer_min(smallest, all->scratch[i]);
  }
  const double median = gsl_stats_select(all->scratch, 1, all->n, (all->n - 1) / 2);
  /* Coarsely rounded readings mostly repeat; their steps show the rounding. */
  if (median <= AER_LEAST_LEVEL && smallest < 0.05) return smallest;
  return aer_max(median / 0.6745, AER_LEAST_LEVEL);
}

/* Student's t with 4 degrees of freedom. */
static double log_likelihood(samples *all, bool relative) {
  const double scale = deviation(all, relative);
  double sum = 0;
  for (size_t i = 0; i < all->n; i++) {
    const double size = scale * (relative ? all->size[i] : 1), z = aer_min(all->off[i] / size, 6);
    sum -= log(size) + 2.5 * log1p(z * z / 4);
  }
  return sum;
}

void aer_noise_settle(aer_job *job, aer_survey *survey) {
  const aer_noise *given = &survey->problem->noise;
  const aer_scratch mark = aer_mark(job);
  samples all[AER_CHANNELS] = {take_samples(job, survey, AER_U), take_samples(job, survey, AER_W)};
  const bool any = !isnan(given->level) || !isnan(given->w_level);
  aer_scatter *noise = &survey->noise;
  noise->normal =
      given->distribution == AER_NORMAL || (given->distribution == AER_DISTRIBUTION_UNSET && !any);
  noise->relative = given->kind != AER_ABSOLUTE;
  if (given->kind == AER_KIND_UNSET && !any) {
    double odds = 0;
    for (int c = 0; c < AER_CHANNELS; c++)
      odds += log_likelihood(&all[c], true) - log_likelihood(&all[c], false);
    noise->relative = odds > 1;
  }
  /* An absolute level of u says nothing of w, whose unit is another. */
  const bool shared = isnan(given->w_level) && (noise->relative || given->level == 0);
  const double level[AER_CHANNELS] = {given->level, shared ? given->level : given->w_level};
  for (aer_channel c = 0; c < AER_CHANNELS; c++) {
    survey->rough[c] = deviation(&all[c], noise->relative) * (noise->normal ? 1 : AER_SQRT3);
    survey->stated[c] = !isnan(level[c]);
    noise->level[c] =
        survey->stated[c] ? level[c] / aer_level_unscaled(survey, c, 1) : survey->rough[c];
  }
  aer_rewind(job, mark);
}

/* Among few readings the chords mostly show the signal's bend, so they can mislead. */
bool aer_noise_reconsider(aer_survey *survey) {
  if (survey->problem->noise.kind != AER_KIND_UNSET || survey->stated[AER_U] ||
      survey->stated[AER_W])
    return false;
  double odds = 0, factor[AER_CHANNELS] = {1, 1};
  for (aer_channel c = 0; c < AER_CHANNELS; c++) {
    double count = 0, sum = 0, own = 0, other = 0;
    for (size_t i = 0; i < survey->n; i++) {
      count += survey->reading[i].use[c] && !survey->reading[i].exact;
      sum += survey->reading[i].use[c] ? fabs(survey->reading[i].value[c]) : 0;
    }
    if (sum == 0) continue;
    for (size_t i = 0; i < survey->n; i++) {
      const aer_reading *reading = &survey->reading[i];
      if (!reading->use[c] || reading->exact) continue;
      const double size = fabs(reading->value[c]) + 0.02 * sum / count,
                   ratio = survey->noise.relative ? size : 1 / size;
      const double square = aer_min(pow(reading->residual[c], 2), 25) + 1e-30;
      own += square;
      other += square * ratio * ratio;
      odds += log(ratio);
    }
    odds -= count / 2 * log(other / own);
    factor[c] = sqrt(other / own);
  }
  if (!(odds > 1)) return false;
  survey->noise.relative = !survey->noise.relative;
  for (aer_channel c = 0; c < AER_CHANNELS; c++)
    survey->noise.level[c] = survey->rough[c] = survey->noise.level[c] * factor[c];
  return true;
}

double aer_noise_margin(const aer_survey *survey, aer_channel channel, double value) {
  aer_scatter noise = survey->noise;
  /* Among few readings the front spoils the estimate, and a stated level is the better guide. */
  if (survey->given >= 12 * survey->shot_count)
    noise.level[channel] = aer_max(noise.level[channel], survey->rough[channel]);
  return aer_noise_size(&noise, channel, value) * (noise.normal ? 4 : 1);
}
