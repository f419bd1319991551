#include "inverse/fit.h"

#include "inverse/noise.h"
#include "inverse/spikes.h"
#include "numerics/qp.h"

enum { MOST_PASSES = 6, MOST_GATES = 400 };

/* Exact data are still no better than the model. A fit that followed them more closely would
 * wiggle, most of all across the layer. */
static double least_level(const aer_survey *survey, aer_channel channel) {
  static const double of_model[AER_CHANNELS] = {1e-8, 1e-4};
  return survey->stated[channel] && survey->noise.level[channel] == 0 ? of_model[channel]
                                                                      : AER_LEAST_LEVEL;
}

static bool level_known(const aer_survey *survey, aer_channel channel) {
  return survey->stated[channel] && survey->noise.level[channel] > 0;
}

/* Moves each unknown level to what the residuals show. Returns the largest factor. */
static double relevel(aer_fit *fit, aer_survey *survey, const double *squares,
                      const double *count) {
  double change = 1;
  for (aer_channel c = 0; c < AER_CHANNELS; c++) {
    if (count[c] == 0 || level_known(survey, c)) continue;
    /* w, where it is given, spends the freedom; u only fixes the constants. */
    const double spent = c == AER_U && count[AER_W] > count[AER_U] / 2 ? 2 : fit->freedom;
    const double factor =
        count[c] - spent >= 2 ? sqrt(squares[c] / (count[c] - spent)) : fit->scale;
    const double level = aer_max(fit->noise.level[c] * factor, least_level(survey, c));
    change = aer_max(change, aer_max(level / fit->noise.level[c], fit->noise.level[c] / level));
    fit->noise.level[c] = level;
    if (!survey->stated[c]) survey->noise.level[c] = level;
  }
  return change;
}

static bool keeps_spikes(const aer_survey *survey) {
  for (size_t i = 0; i < survey->n; i++)
    for (aer_channel c = 0; c < AER_CHANNELS; c++)
      if (survey->reading[i].spike[c] && survey->reading[i].use[c]) return true;
  return false;
}

aer_fit aer_fit_readings(aer_job *job, aer_survey *survey) {
  aer_fit fit = {.noise = survey->noise};
  for (aer_channel c = 0; c < AER_CHANNELS; c++)
    if (!level_known(survey, c)) fit.noise.level[c] = survey->rough[c];
  const bool known = level_known(survey, AER_U) && (!survey->has_w || level_known(survey, AER_W));
  const bool bounded = known && !survey->noise.normal;
  for (int pass = 1;; pass++) {
    double squares[AER_CHANNELS], count[AER_CHANNELS];
    fit.least_scale = aer_clamp(least_level(survey, AER_U) / fit.noise.level[AER_U], 1e-4, 1);
    aer_fit_take_means(job, &fit, survey);
    aer_fit_smooth(job, &fit,
                   level_known(survey, AER_U) || (survey->has_w && level_known(survey, AER_W)));
    aer_fit_residuals(job, &fit, survey, squares, count);
    if (pass == 1 && aer_noise_reconsider(survey)) {
      fit.noise = survey->noise;
      continue;
    }
    const bool dropped =
        aer_spikes_by_residuals(job, survey) && survey->problem->noise.drop_outliers;
    if (pass == MOST_PASSES) break;
    const bool releveled = relevel(&fit, survey, squares, count) > 1.1;
    /* The first pass takes its weights and speeds from the noisy u; a later one has the fitted u.
     */
    if (!dropped && !releveled && (pass > 1 || (bounded && fit.scale == 1))) break;
  }
  if (bounded && fit.scale == 1 && !keeps_spikes(survey)) aer_fit_bounded(job, &fit, survey);
  return fit;
}

bool aer_fit_constrain(aer_job *job, aer_fit *fit, const aer_prior *prior,
                       const aer_corridor *corridor) {
  const aer_scratch mark = aer_mark(job);
  const aer_corridor gates =
      corridor ? aer_corridor_thinned(job, corridor, prior, MOST_GATES) : (aer_corridor){0};
  aer_rows rows = aer_spline_prior_rows(job, fit->cells, prior, gates.n);
  for (size_t i = 0; i < gates.n; i++) {
    aer_row row = aer_spline_row(fit->cells, gates.x[i], (const double[AER_ROW_WIDTH]){0, 1});
    row.range = gates.range[i];
    aer_rows_add(&rows, row);
  }
  double size = 0;
  for (size_t i = 0; i + 1 < fit->gram.n; i++)
    size = aer_max(size, fabs(fit->coefficient[i + 1] - fit->coefficient[i]) * (double)fit->cells);
  const double tolerance = 1e-10 * size;
  const bool found = aer_rows_hold(&rows, fit->coefficient, tolerance) ||
                     aer_project(job, fit->gram.n + 1, aer_band_inverse_root(job, &fit->factor),
                                 &rows, tolerance, fit->coefficient);
  aer_rewind(job, mark);
  return found;
}
