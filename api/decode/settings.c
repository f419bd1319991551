/* The objects that several requests share: model, noise, prior and output. */
#include <math.h>

#include "api/decode/decode.h"

static void read_domain(const api_node *node, void *target) {
  aer_model *model = target;
  api_pair(node, &model->from, &model->to);
}

void api_read_model(const api_node *node, void *target) {
  static const api_field fields[] = {
      {"mu", api_read_number, offsetof(aer_model, mu), API_REQUIRED},
      {"k", api_read_number, offsetof(aer_model, k), API_OPTIONAL},
      {"drift", api_read_number, offsetof(aer_model, drift), API_OPTIONAL},
      {"u_left", api_read_number, offsetof(aer_model, u_left), API_OPTIONAL},
      {"u_right", api_read_number, offsetof(aer_model, u_right), API_OPTIONAL},
      {"domain", read_domain, 0, API_OPTIONAL},
      {"source_adds", api_read_flag, offsetof(aer_model, source_adds), API_OPTIONAL},
      {0}};
  api_read_object(node, fields, target);
  const aer_model *model = target;
  if (model->drift != 0 && !api_has(node, "k"))
    aer_warn(node->job, "k_defaulted",
             "The model gives drift but not k, so k is 1 and u also carries itself along. For a "
             "substance that only drifts with a river, set \"k\": 0. Otherwise set \"k\": 1.");
}

static void read_kind(const api_node *node, void *target) {
  *(aer_noise_kind *)target = (aer_noise_kind)api_choice(node, aer_noise_kinds);
}

static void read_distribution(const api_node *node, void *target) {
  *(aer_distribution *)target = (aer_distribution)api_choice(node, aer_distributions);
}

static void read_outliers(const api_node *node, void *target) {
  *(bool *)target = api_choice(node, aer_outlier_rules);
}

void api_read_noise(const api_node *node, void *target) {
  static const api_field fields[] = {
      {"level", api_read_number, offsetof(aer_noise, level), API_OPTIONAL},
      {"w_level", api_read_number, offsetof(aer_noise, w_level), API_OPTIONAL},
      {"kind", read_kind, offsetof(aer_noise, kind), API_OPTIONAL},
      {"distribution", read_distribution, offsetof(aer_noise, distribution), API_OPTIONAL},
      {"confidence", api_read_number, offsetof(aer_noise, confidence), API_OPTIONAL},
      {"outliers", read_outliers, offsetof(aer_noise, drop_outliers), API_OPTIONAL},
      {0}};
  api_read_object(node, fields, target);
}

static void read_shape(const api_node *node, void *target) {
  unsigned shape = 0;
  if (json_is_array(node->json)) {
    const size_t n = api_list_length(node, node->limits->nodes, "names of shapes");
    for (size_t i = 0; i < n; i++) {
      const api_node name = api_element(node, i);
      shape |= (unsigned)api_choice(&name, aer_shapes);
    }
  } else {
    shape = (unsigned)api_choice(node, aer_shapes);
  }
  *(unsigned *)target = shape;
}

static void read_pieces(const api_node *node, void *target) {
  static const api_field fields[] = {
      {"from", api_read_number, offsetof(aer_piece, from), API_REQUIRED},
      {"to", api_read_number, offsetof(aer_piece, to), API_REQUIRED},
      {"shape", read_shape, offsetof(aer_piece, shape), API_REQUIRED},
      {0}};
  aer_prior *prior = target;
  prior->piece_count = api_list_length(node, node->limits->pieces, "pieces");
  aer_piece *pieces = AER_NEW(node->job, aer_piece, prior->piece_count);
  for (size_t i = 0; i < prior->piece_count; i++) {
    const api_node piece = api_element(node, i);
    api_read_object(&piece, fields, &pieces[i]);
  }
  prior->pieces = pieces;
}

void api_read_prior(const api_node *node, void *target) {
  static const api_field fields[] = {
      {"shape", read_shape, offsetof(aer_prior, shape), API_OPTIONAL},
      {"pieces", read_pieces, 0, API_OPTIONAL},
      {"lower", api_read_number, offsetof(aer_prior, lower), API_OPTIONAL},
      {"upper", api_read_number, offsetof(aer_prior, upper), API_OPTIONAL},
      {"max_slope", api_read_number, offsetof(aer_prior, max_slope), API_OPTIONAL},
      {"max_curvature", api_read_number, offsetof(aer_prior, max_curvature), API_OPTIONAL},
      {"model_error", api_read_number, offsetof(aer_prior, model_error), API_OPTIONAL},
      {0}};
  api_read_object(node, fields, target);
}

static void read_points(const api_node *node, void *target) {
  double points = 0;
  api_read_number(node, &points);
  if (points < 0 || points != floor(points))
    aer_fail(node->job, AER_INVALID, node->pointer,
             "points must be a whole number, 2 or more, not %.15g.", points);
  api_check_limit(node, points, node->limits->points, "points");
  *(aer_grid *)target = (aer_grid){.points = (size_t)points};
}

static void read_positions(const api_node *node, void *target) {
  api_numbers x;
  api_read_numbers(node, &x);
  api_check_limit(node, (double)x.n, node->limits->points, "points");
  *(aer_grid *)target = (aer_grid){x.n, x.values};
}

void api_read_grid(const api_node *node, void *target) {
  static const api_field fields[] = {
      {"points", read_points, 0, API_OPTIONAL}, {"x", read_positions, 0, API_OPTIONAL}, {0}};
  api_read_object(node, fields, target);
  api_check_apart(node, "points", "x");
}

static void read_reaches(const api_node *node, void *target) {
  aer_inverse_problem *problem = target;
  problem->reach_count = api_list_length(node, node->limits->reaches, "pairs [from, to]");
  aer_reach *reaches = AER_NEW(node->job, aer_reach, problem->reach_count);
  for (size_t i = 0; i < problem->reach_count; i++) {
    const api_node reach = api_element(node, i);
    api_pair(&reach, &reaches[i].from, &reaches[i].to);
  }
  problem->reaches = reaches;
}

void api_read_output(const api_node *node, void *target) {
  static const api_field fields[] = {
      {"points", read_points, offsetof(aer_inverse_problem, grid), API_OPTIONAL},
      {"x", read_positions, offsetof(aer_inverse_problem, grid), API_OPTIONAL},
      {"reaches", read_reaches, 0, API_OPTIONAL},
      {0}};
  api_read_object(node, fields, target);
  api_check_apart(node, "points", "x");
}
