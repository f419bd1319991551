/* A site's name and settings. */
#include <math.h>
#include <string.h>

#include "api/input/body.h"
#include "api/site/internal.h"

enum { DEFAULT_WINDOW = 24, MOST_POINTS = 100001, MOST_LABEL_BYTES = 200 };

bool api_site_name_valid(const char *name) {
  static const char allowed[] = "._-abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
  const size_t length = strspn(name, allowed);
  return length < API_SITE_NAME_BYTES && !name[length] && !strchr("._-", name[0]);
}

static void read_window(const api_node *node, void *target) {
  double window = 0;
  api_read_number(node, &window);
  if (window < 1 || window != floor(window))
    aer_fail(node->job, AER_INVALID, node->pointer,
             "window counts snapshots, so it must be a whole number, 1 or more, not %.15g.",
             window);
  api_check_limit(node, window, node->limits->snapshots, "snapshots");
  *(size_t *)target = (size_t)window;
}

static void read_label(const api_node *node, void *target) {
  const char *text = api_text(node);
  api_check_limit(node, (double)strlen(text), MOST_LABEL_BYTES, "bytes");
  if (text[0]) *(const char **)target = text;
}

static void read_reach(const api_node *node, void *target) {
  api_load *reach = target;
  api_pair(node, &reach->from, &reach->to);
}

static void read_thresholds(const api_node *node, void *target) {
  static const api_field fields[] = {
      {"name", read_label, offsetof(api_threshold, name), API_OPTIONAL},
      {"reach", read_reach, offsetof(api_threshold, reach), API_REQUIRED},
      {"limit", api_read_number, offsetof(api_threshold, limit), API_REQUIRED},
      {0}};
  api_definition *site = target;
  site->threshold_count = api_list_length(node, node->limits->reaches, "thresholds");
  api_threshold *all = site->thresholds = AER_NEW(node->job, api_threshold, site->threshold_count);
  for (size_t i = 0; i < site->threshold_count; i++) {
    const api_node element = api_element(node, i);
    api_read_object(&element, fields, &all[i]);
    if (!all[i].name)
      all[i].name = aer_format(node->job, "%.15g to %.15g above %.15g", all[i].reach.from,
                               all[i].reach.to, all[i].limit);
    for (size_t j = 0; j < i; j++)
      if (strcmp(all[i].name, all[j].name) == 0)
        aer_fail(node->job, AER_INVALID, element.pointer,
                 "Thresholds %zu and %zu have the same name. Give each its own.", j, i);
  }
}

/* Without a domain the comparisons are false: the readings will decide. */
static void check_inside(aer_job *job, const aer_model *model, double from, double to,
                         const char *pointer) {
  if (from < model->from || to > model->to)
    aer_fail(job, AER_INVALID, pointer,
             "%s leaves the domain [%.15g, %.15g]. Move it inside, or widen model.domain.", pointer,
             model->from, model->to);
}

static void add_threshold_reaches(const api_node *root, api_definition *site) {
  aer_job *job = root->job;
  aer_inverse_problem *problem = &site->problem;
  size_t count = problem->reach_count;
  aer_reach *reaches = AER_NEW(job, aer_reach, count + site->threshold_count);
  for (size_t i = 0; i < count; i++) reaches[i] = problem->reaches[i];
  for (size_t i = 0; i < site->threshold_count; i++) {
    const api_load *reach = &site->thresholds[i].reach;
    const char *pointer = aer_format(job, "/thresholds/%zu/reach", i);
    if (!(reach->from < reach->to))
      aer_fail(job, AER_INVALID, pointer, "A threshold's reach is [from, to] with from < to.");
    check_inside(job, &problem->model, reach->from, reach->to, pointer);
    size_t j = 0;
    while (j < count && !(reaches[j].from == reach->from && reaches[j].to == reach->to)) j++;
    if (j == count) reaches[count++] = (aer_reach){.from = reach->from, .to = reach->to};
  }
  const api_node thresholds = api_member(root, "thresholds");
  api_check_limit(&thresholds, (double)count, root->limits->reaches,
                  "reaches with those of /output");
  problem->reaches = reaches;
  problem->reach_count = count;
}

/* What /invert would refuse whatever the readings. */
static void check_settings(const api_node *root, const aer_inverse_problem *problem) {
  aer_job *job = root->job;
  const aer_model *model = &problem->model;
  const aer_grid *grid = &problem->grid;
  aer_inverse_check(job, problem);
  if (model->k == 0 && model->drift == 0)
    aer_fail(job, AER_INVALID, "/model", "k and drift are both 0, so nothing flows. Give either.");
  if (grid->points < (grid->x ? 1U : 2U))
    aer_fail(job, AER_INVALID, "/output", "Ask for at least 2 points, or at least one x.");
  const api_node output = api_member(root, "output");
  api_check_limit(&output, (double)grid->points, MOST_POINTS, "points for a site");
  for (size_t i = 0; grid->x && i < grid->points; i++)
    check_inside(job, model, grid->x[i], grid->x[i], "/output/x");
  for (size_t i = 0; i < problem->reach_count; i++)
    check_inside(job, model, problem->reaches[i].from, problem->reaches[i].to,
                 aer_format(job, "/output/reaches/%zu", i));
}

api_definition api_decode_definition(const api_node *root) {
  static const api_field fields[] = {
      {"model", api_read_model, offsetof(api_definition, problem.model), API_REQUIRED},
      {"noise", api_read_noise, offsetof(api_definition, problem.noise), API_OPTIONAL},
      {"prior", api_read_prior, offsetof(api_definition, problem.prior), API_OPTIONAL},
      {"output", api_read_output, offsetof(api_definition, problem), API_OPTIONAL},
      {"window", read_window, offsetof(api_definition, window), API_OPTIONAL},
      {"thresholds", read_thresholds, 0, API_OPTIONAL},
      /* Ignored, so that what GET returned can be edited and put back. */
      {.name = "name"},
      {.name = "status"},
      {0}};
  api_definition site = {.problem = aer_inverse_defaults(), .window = DEFAULT_WINDOW};
  api_read_object(root, fields, &site);
  check_settings(root, &site.problem);
  add_threshold_reaches(root, &site);
  return site;
}

typedef struct {
  const api_request *request;
  size_t *window;
} defining;

static void define(aer_job *job, api_buffer *out, const void *context) {
  static const char *const kept[] = {"model", "noise", "prior", "output", "thresholds"};
  const defining *call = context;
  const api_node root = api_body_json(job, call->request);
  *call->window = api_decode_definition(&root).window;
  api_begin_object(out, NULL);
  for (size_t i = 0; i < sizeof kept / sizeof *kept; i++) api_copy_member(out, &root, kept[i]);
  api_put_count(out, "window", *call->window);
  api_end_object(out);
}

api_reply api_site_define(const api_request *request, size_t *window) {
  return api_compose(request, define, &(defining){request, window});
}
