/* A summary is kept as the entry that /history shows. */
#include <string.h>

#include "api/site/internal.h"
#include "api/timestamp.h"

/* From the bounds alone. One that is NaN decides nothing. */
static api_threshold_state judge(const api_load *reach, double limit) {
  if (reach->lower > limit) return API_EXCEEDED;
  return reach->upper <= limit ? API_CLEAR : API_UNDECIDED;
}

static bool same_reach(const api_load *a, const api_load *b) {
  return a->from == b->from && a->to == b->to;
}

static api_load read_load(const api_node *node) {
  return (api_load){api_number_at(node, "from"), api_number_at(node, "to"),
                    api_number_at(node, "load"), api_number_at(node, "lower"),
                    api_number_at(node, "upper")};
}

static void put_load(api_buffer *out, const api_load *reach) {
  api_put_number(out, "from", reach->from);
  api_put_number(out, "to", reach->to);
  api_put_number(out, "load", reach->load);
  api_put_number(out, "lower", reach->lower);
  api_put_number(out, "upper", reach->upper);
}

static const api_load *find_reach(const api_summary *summary, const api_load *reach) {
  for (size_t i = 0; i < summary->reach_count; i++)
    if (same_reach(&summary->reaches[i], reach)) return &summary->reaches[i];
  return NULL;
}

/* What a summary and the reply of /invert name alike. */
static api_summary read_figures(const api_node *object) {
  const api_node list = api_member(object, "reaches");
  api_load *reaches = AER_NEW(object->job, api_load, json_array_size(list.json));
  api_summary summary = {.delta1 = api_number_at(object, "delta1"),
                         .guarantee = api_text_at(object, "guarantee"),
                         .reaches = reaches};
  for (size_t i = 0; i < json_array_size(list.json); i++) {
    const api_node element = api_element(&list, i);
    const api_load reach = read_load(&element);
    if (!find_reach(&summary, &reach)) reaches[summary.reach_count++] = reach;
  }
  return summary;
}

api_summary api_summarize(const api_node *reply, const api_definition *definition) {
  api_summary summary = read_figures(reply);
  const api_node layer = api_member(reply, "layer");
  summary.front = api_number_at(&layer, "position");
  for (size_t i = 0; i < definition->threshold_count; i++) {
    api_threshold *threshold = &definition->thresholds[i];
    const api_load *reach = find_reach(&summary, &threshold->reach);
    if (!reach)
      aer_fail(reply->job, AER_INVALID, "/thresholds", "The reach of threshold %zu has no load.",
               i);
    threshold->reach = *reach;
    threshold->state = judge(reach, threshold->limit);
  }
  summary.thresholds = definition->thresholds;
  summary.threshold_count = definition->threshold_count;
  return summary;
}

const char *api_worst_threshold(const api_summary *summary, const api_load *reach) {
  int worst = -1;
  for (size_t i = 0; i < summary->threshold_count; i++) {
    const api_threshold *threshold = &summary->thresholds[i];
    if ((!reach || same_reach(reach, &threshold->reach)) && (int)threshold->state > worst)
      worst = (int)threshold->state;
  }
  return aer_name_of(api_threshold_states, worst);
}

void api_put_thresholds(api_buffer *out, const api_summary *summary) {
  api_begin_array(out, "thresholds");
  for (size_t i = 0; i < summary->threshold_count; i++) {
    const api_threshold *threshold = &summary->thresholds[i];
    api_begin_object(out, NULL);
    api_put_text(out, "name", threshold->name);
    api_put_number(out, "limit", threshold->limit);
    api_put_text(out, "state", aer_name_of(api_threshold_states, (int)threshold->state));
    put_load(out, &threshold->reach);
    api_end_object(out);
  }
  api_end_array(out);
}

void api_encode_summary(api_buffer *out, const api_summary *summary) {
  api_begin_object(out, NULL);
  api_put_seconds(out, "time", summary->time, summary->dated);
  api_put_seconds(out, "computed_at", summary->computed_at, true);
  api_put_count(out, "snapshots", summary->snapshots);
  api_put_number(out, "delta1", summary->delta1);
  api_put_text(out, "guarantee", summary->guarantee);
  api_put_number(out, "front", summary->front);
  api_begin_array(out, "reaches");
  for (size_t i = 0; i < summary->reach_count; i++) {
    api_begin_object(out, NULL);
    put_load(out, &summary->reaches[i]);
    api_put_text(out, "threshold", api_worst_threshold(summary, &summary->reaches[i]));
    api_end_object(out);
  }
  api_end_array(out);
  api_put_thresholds(out, summary);
  api_end_object(out);
}

static api_time time_at(const api_node *object, const char *name) {
  const api_node member = api_member(object, name);
  api_time time = {0};
  api_read_time(&member, &time);
  return time;
}

const api_summary *api_decode_summary(aer_job *job, const char *text) {
  const api_node root = api_parse_own(job, text, strlen(text));
  api_summary *summary = AER_NEW(job, api_summary, 1);
  *summary = read_figures(&root);
  const api_time newest = time_at(&root, "time");
  summary->time = newest.value;
  summary->dated = newest.dated;
  summary->computed_at = time_at(&root, "computed_at").value;
  summary->snapshots = (size_t)api_number_at(&root, "snapshots");
  summary->front = api_number_at(&root, "front");
  const api_node list = api_member(&root, "thresholds");
  summary->threshold_count = json_array_size(list.json);
  api_threshold *thresholds = AER_NEW(job, api_threshold, summary->threshold_count);
  for (size_t i = 0; i < summary->threshold_count; i++) {
    const api_node element = api_element(&list, i);
    const api_load reach = read_load(&element);
    const double limit = api_number_at(&element, "limit");
    thresholds[i] =
        (api_threshold){api_text_at(&element, "name"), reach, limit, judge(&reach, limit)};
  }
  summary->thresholds = thresholds;
  return summary;
}
