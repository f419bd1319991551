/* The request of /forward. */
#include <math.h>
#include <string.h>

#include "api/decode/decode.h"

static void read_expression(const api_node *node, void *target) {
  const char *text = api_text(node);
  api_check_limit(node, (double)strlen(text), node->limits->expression_bytes, "bytes");
  *(const char **)target = text;
}

/* A source or a start can be given in several forms, and exactly one must be. */
static void check_one_form(const api_node *node, int given, const char *forms) {
  if (given != 1)
    aer_fail(node->job, AER_INVALID, node->pointer, "%s must have exactly one of the forms %s.",
             node->pointer, forms);
}

static void read_source(const api_node *node, void *target) {
  static const api_field fields[] = {
      {"expression", read_expression, offsetof(aer_source, expression), API_OPTIONAL},
      {.name = "x"},
      {.name = "f"},
      {0}};
  aer_source *source = target;
  api_read_object(node, fields, source);
  const bool table = api_has(node, "x") || api_has(node, "f");
  check_one_form(node, table + api_has(node, "expression"), "{expression} and {x, f}");
  if (table) source->table = api_decode_table(node, "f");
}

static void read_initial(const api_node *node, void *target) {
  static const api_field fields[] = {
      {"front", api_read_number, offsetof(aer_initial, front), API_OPTIONAL},
      {"width", api_read_number, offsetof(aer_initial, width), API_OPTIONAL},
      {"expression", read_expression, offsetof(aer_initial, expression), API_OPTIONAL},
      {.name = "x"},
      {.name = "u"},
      {0}};
  aer_initial *initial = target;
  api_read_object(node, fields, initial);
  const bool table = api_has(node, "x") || api_has(node, "u"), front = api_has(node, "front");
  if (api_has(node, "width") && !front)
    aer_fail(node->job, AER_INVALID, api_member(node, "front").pointer,
             "A width needs the position of its front. Add \"front\", or remove \"width\".");
  check_one_form(node, table + front + api_has(node, "expression"),
                 "{front}, {front, width}, {expression} and {x, u}");
  if (table) initial->table = api_decode_table(node, "u");
}

static void read_times(const api_node *node, void *target) {
  api_numbers times;
  api_read_numbers(node, &times);
  api_check_limit(node, (double)times.n, node->limits->times, "times");
  aer_forward_problem *problem = target;
  problem->times = times.values;
  problem->time_count = times.n;
}

static void read_method(const api_node *node, void *target) {
  *(aer_forward_method *)target = (aer_forward_method)api_choice(node, aer_forward_methods);
}

static void read_order(const api_node *node, void *target) {
  double order = 0;
  api_read_number(node, &order);
  if (order < 0 || order > AER_HIGHEST_ORDER || order != floor(order))
    aer_fail(node->job, AER_INVALID, node->pointer,
             "order must be a whole number from 0 to %d, not %.15g. Leave it out to stop where the "
             "terms stop shrinking.",
             AER_HIGHEST_ORDER, order);
  *(int *)target = (int)order;
}

aer_forward_problem api_decode_forward(const api_node *root) {
  static const api_field fields[] = {
      {"model", api_read_model, offsetof(aer_forward_problem, model), API_REQUIRED},
      {"source", read_source, offsetof(aer_forward_problem, source), API_REQUIRED},
      {"initial", read_initial, offsetof(aer_forward_problem, initial), API_REQUIRED},
      {"times", read_times, 0, API_REQUIRED},
      {"method", read_method, offsetof(aer_forward_problem, method), API_OPTIONAL},
      {"tolerance", api_read_number, offsetof(aer_forward_problem, tolerance), API_OPTIONAL},
      {"order", read_order, offsetof(aer_forward_problem, order), API_OPTIONAL},
      {"terms", api_read_flag, offsetof(aer_forward_problem, terms), API_OPTIONAL},
      {"compare", api_read_flag, offsetof(aer_forward_problem, compare), API_OPTIONAL},
      {"output", api_read_grid, offsetof(aer_forward_problem, grid), API_OPTIONAL},
      {0}};
  aer_forward_problem problem = aer_forward_defaults();
  api_read_object(root, fields, &problem);
  const api_node output = api_member(root, "output");
  api_check_limit(&output, (double)problem.time_count * (double)problem.grid.points,
                  root->limits->cells, "values (times x points)");
  return problem;
}
