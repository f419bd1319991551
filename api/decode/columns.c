/* Columns of values against x: snapshots and tables. */
#include <math.h>

#include "api/decode/decode.h"
#include "api/timestamp.h"

void api_read_time(const api_node *node, void *target) {
  api_time *time = target;
  if (json_is_number(node->json)) {
    api_read_number(node, &time->value);
    return;
  }
  if (!json_is_string(node->json)) api_fail_type(node, "a number or an ISO 8601 string");
  time->text = api_text(node);
  if (!api_timestamp_parse(time->text, &time->value))
    aer_fail(
        node->job, AER_INVALID, node->pointer,
        "\"%.80s\" is not an ISO 8601 time. Write it as 2025-03-31T14:30:00Z, or give a number.",
        time->text);
}

typedef struct {
  api_numbers x, u, w;
  api_time time;
  double elapsed;
} snapshot_form;

aer_snapshot api_decode_snapshot(const api_node *node, api_time *time) {
  static const api_field fields[] = {
      {"x", api_read_numbers, offsetof(snapshot_form, x), API_REQUIRED},
      {"u", api_read_readings, offsetof(snapshot_form, u), API_REQUIRED},
      {"w", api_read_readings, offsetof(snapshot_form, w), API_OPTIONAL},
      {"time", api_read_time, offsetof(snapshot_form, time), API_OPTIONAL},
      {"elapsed", api_read_number, offsetof(snapshot_form, elapsed), API_OPTIONAL},
      {0}};
  snapshot_form form = {.time.value = NAN, .elapsed = NAN};
  api_read_object(node, fields, &form);
  api_check_length(node, "u", form.u, form.x.n);
  api_check_length(node, "w", form.w, form.x.n);
  api_check_limit(node, (double)form.x.n, node->limits->readings, "readings");
  *time = form.time;
  return (aer_snapshot){.n = form.x.n,
                        .x = form.x.values,
                        .u = form.u.values,
                        .w = form.w.values,
                        .elapsed = form.elapsed};
}

void api_read_measurements(const api_node *node, void *target) {
  const bool listed = json_is_array(node->json);
  const size_t count = listed ? api_list_length(node, node->limits->snapshots, "snapshots") : 1;
  if (count == 0)
    aer_fail(node->job, AER_INVALID, node->pointer, "Give at least one snapshot {x, u}.");
  aer_snapshot *snapshots = AER_NEW(node->job, aer_snapshot, count);
  size_t readings = 0;
  for (size_t i = 0; i < count; i++) {
    const api_node snapshot = listed ? api_element(node, i) : *node;
    api_time label;
    snapshots[i] = api_decode_snapshot(&snapshot, &label);
    readings += snapshots[i].n;
  }
  api_check_limit(node, (double)readings, node->limits->readings, "readings");
  aer_inverse_problem *problem = target;
  problem->snapshots = snapshots;
  problem->snapshot_count = count;
  problem->snapshots_listed = listed;
}

static api_numbers column(const api_node *object, const char *name) {
  const api_node member = api_member(object, name);
  if (!member.json)
    aer_fail(object->job, AER_INVALID, member.pointer, "The table needs the field \"%s\". Add it.",
             name);
  api_numbers numbers;
  api_read_numbers(&member, &numbers);
  return numbers;
}

aer_table api_decode_table(const api_node *object, const char *values) {
  const api_numbers x = column(object, "x"), y = column(object, values);
  api_check_length(object, values, y, x.n);
  api_check_limit(object, (double)x.n, object->limits->readings, "rows");
  return (aer_table){x.n, x.values, y.values};
}
