/* The reply of /forward. */
#include <math.h>

#include "api/encode/encode.h"
#include "api/names.h"

static void put_order(api_buffer *out, const char *key, int order) {
  api_put_number(out, key, order == AER_NO_ORDER ? (double)NAN : order);
}

static void put_rows(api_buffer *out, const aer_forward_result *result) {
  api_begin_array(out, "u");
  for (size_t i = 0; i < result->time_count; i++)
    api_put_numbers(out, NULL, result->profiles[i].u, result->points);
  api_end_array(out);
  api_begin_array(out, "w");
  for (size_t i = 0; i < result->time_count; i++)
    api_put_numbers(out, NULL, result->profiles[i].w, result->points);
  api_end_array(out);
}

/* The double at `offset` in each time's profile. */
static void put_series(api_buffer *out, const char *key, const aer_forward_result *result,
                       size_t offset) {
  api_begin_array(out, key);
  for (size_t i = 0; i < result->time_count; i++)
    api_put_number(out, NULL, *(const double *)((const char *)&result->profiles[i] + offset));
  api_end_array(out);
}

static void put_front(api_buffer *out, const aer_forward_result *result) {
  api_begin_object(out, "front");
  put_series(out, "position", result, offsetof(aer_profile, front.position));
  put_series(out, "speed", result, offsetof(aer_profile, front.speed));
  put_series(out, "left", result, offsetof(aer_profile, front.left));
  put_series(out, "right", result, offsetof(aer_profile, front.right));
  api_end_object(out);
}

static void put_by_time(api_buffer *out, const aer_forward_result *result) {
  api_begin_object(out, "by_time");
  api_begin_array(out, "method");
  for (size_t i = 0; i < result->time_count; i++)
    api_put_text(out, NULL, aer_name_of(aer_forward_methods, (int)result->profiles[i].method));
  api_end_array(out);
  api_begin_array(out, "order");
  for (size_t i = 0; i < result->time_count; i++) put_order(out, NULL, result->profiles[i].order);
  api_end_array(out);
  put_series(out, "error_estimate", result, offsetof(aer_profile, error_estimate));
  api_end_object(out);
}

static void put_assumption(api_buffer *out, const aer_assumption *assumption) {
  api_begin_object(out, NULL);
  api_put_text(out, "id", assumption->id);
  api_put_flag(out, "holds", assumption->holds);
  api_put_number(out, "margin", assumption->margin);
  api_put_number(out, "x", assumption->x);
  api_put_number(out, "t", assumption->t);
  api_put_text(out, "detail", assumption->detail);
  api_end_object(out);
}

static void put_terms(api_buffer *out, const aer_forward_result *result) {
  const aer_first_terms *terms = result->terms;
  api_begin_object(out, "terms");
  api_put_numbers(out, "phi_left", terms->phi_left, result->points);
  api_put_numbers(out, "phi_right", terms->phi_right, result->points);
  api_put_numbers(out, "u1_left", terms->u1_left, result->points);
  api_put_numbers(out, "u1_right", terms->u1_right, result->points);
  api_put_numbers(out, "x0", terms->x0, result->time_count);
  api_put_numbers(out, "x1", terms->x1, result->time_count);
  api_end_object(out);
}

static void put_errors(api_buffer *out, const char *key, aer_errors errors) {
  api_begin_object(out, key);
  api_put_number(out, "l2", errors.l2);
  api_put_number(out, "max", errors.max);
  api_end_object(out);
}

static void put_comparison(api_buffer *out, const char *key, const aer_comparison *comparison) {
  api_begin_object(out, key);
  put_order(out, "order", comparison->order);
  put_errors(out, "solution", comparison->solution);
  put_errors(out, "regular", comparison->regular);
  api_put_number(out, "constant", comparison->constant);
  api_end_object(out);
}

static void put_comparisons(api_buffer *out, const aer_forward_result *result) {
  api_begin_object(out, "comparison");
  put_comparison(out, "overall", &result->overall);
  api_begin_array(out, "by_time");
  for (size_t i = 0; i < result->time_count; i++)
    put_comparison(out, NULL, &result->comparisons[i]);
  api_end_array(out);
  api_end_object(out);
}

void api_encode_forward(api_buffer *out, const aer_forward_problem *problem,
                        const aer_forward_result *result) {
  api_put_text(out, "method", aer_name_of(aer_forward_methods, (int)result->method));
  put_order(out, "order", result->order);
  api_put_number(out, "error_estimate", result->error_estimate);
  api_put_number(out, "settled_at", result->settled_at);
  api_put_numbers(out, "times", problem->times, problem->time_count);
  put_front(out, result);
  put_by_time(out, result);
  api_put_numbers(out, "x", result->x, result->points);
  put_rows(out, result);
  if (result->terms) put_terms(out, result);
  if (result->comparisons) put_comparisons(out, result);
  api_begin_array(out, "assumptions");
  for (size_t i = 0; i < AER_ASSUMPTION_COUNT; i++) put_assumption(out, &result->assumptions[i]);
  api_end_array(out);
}
