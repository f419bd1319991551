/* A refresh sends a site's settings and snapshots through /invert. */
#include <stdlib.h>
#include <string.h>

#include "api/site/internal.h"
#include "api/timestamp.h"

typedef struct {
  const api_refresh *refresh;
  api_refreshed *outcome;
  api_node settings;
  api_definition definition;
  size_t from, to; /* the snapshots of the request being written */
  api_reply reply;
  api_summary summary;
} refreshing;

static api_instant time_of(const refreshing *self, size_t snapshot) {
  return api_snapshot_time(self->refresh->snapshots[snapshot]);
}

static void write_request(aer_job *job, api_buffer *out, const void *context) {
  const refreshing *self = context;
  api_node settings = self->settings;
  settings.job = job;
  const api_node output = api_member(&settings, "output");
  const aer_inverse_problem *problem = &self->definition.problem;
  api_begin_object(out, NULL);
  api_copy_member(out, &settings, "model");
  api_copy_member(out, &settings, "noise");
  api_copy_member(out, &settings, "prior");
  api_begin_object(out, "output");
  api_copy_member(out, &output, "points");
  api_copy_member(out, &output, "x");
  api_begin_array(out, "reaches");
  for (size_t i = 0; i < problem->reach_count; i++)
    api_put_numbers(out, NULL, (double[]){problem->reaches[i].from, problem->reaches[i].to}, 2);
  api_end_array(out);
  api_end_object(out);
  api_begin_array(out, "measurements");
  for (size_t i = self->from; i < self->to; i++)
    api_put_json(out, NULL, self->refresh->snapshots[i]);
  api_end_array(out);
  api_end_object(out);
}

/* The reply for the snapshots from `from` up to `to`. It lives in the job. */
static api_reply invert(aer_job *job, refreshing *self, size_t from, size_t to) {
  self->from = from;
  self->to = to;
  api_reply reply = api_compose(NULL, write_request, self);
  if (reply.status == 200) {
    char *request = reply.body;
    reply = api_handle(&(api_request){.operation = API_INVERT,
                                      .body = request,
                                      .size = reply.size,
                                      .stop = self->refresh->stop,
                                      .stop_context = self->refresh->stop_context});
    free(request);
  }
  aer_defer(job, free, reply.body);
  if (!reply.body || reply.status == 503) aer_fail(job, AER_NO_MEMORY, NULL, "No memory.");
  return reply;
}

/* ---- A failure ---- */

static bool is_contradiction(const api_node *problem) {
  return json_object_get(problem->json, "readings");
}

static bool contradict(aer_job *job, refreshing *self, size_t from, size_t to) {
  const aer_scratch mark = aer_mark(job);
  const api_reply reply = invert(job, self, from, to);
  bool found = false;
  if (reply.status != 200) {
    const api_node problem = api_parse_own(job, reply.body, reply.size);
    found = is_contradiction(&problem);
  }
  aer_rewind(job, mark);
  return found;
}

/* More readings never cure a contradiction, so bisection finds the snapshot that brings it in. */
static size_t first_at_odds(aer_job *job, refreshing *self) {
  size_t agree = 0, disagree = self->refresh->count;
  while (disagree - agree > 1) {
    const size_t middle = (agree + disagree) / 2;
    *(contradict(job, self, 0, middle) ? &disagree : &agree) = middle;
  }
  /* If the first two disagree, the later ones say which of them is wrong. */
  const size_t count = self->refresh->count;
  return agree == 1 && count > 2 && !contradict(job, self, 1, count) ? 0 : agree;
}

static const char *explain(aer_job *job, refreshing *self) {
  static const char within[] = "/measurements/";
  const api_node problem = api_parse_own(job, self->reply.body, self->reply.size);
  const char *detail = api_text_at(&problem, "detail"), *pointer = api_text_at(&problem, "pointer");
  const size_t newest = self->refresh->count - 1;
  size_t culprit = SIZE_MAX;
  if (pointer && strncmp(pointer, within, strlen(within)) == 0)
    culprit = strtoul(pointer + strlen(within), NULL, 10);
  else if (is_contradiction(&problem))
    culprit = first_at_odds(job, self);
  if (culprit > newest)
    return aer_format(job, "The refresh failed on the snapshots up to %s. %s",
                      api_instant_text(job, time_of(self, newest)), detail);
  const char *time = api_instant_text(job, time_of(self, culprit));
  return aer_format(job,
                    "The refresh failed at the snapshot of %s. %s If that snapshot is wrong, "
                    "DELETE /sites/%s/measurements/%s.",
                    time, detail, self->refresh->name, time);
}

/* ---- A result ---- */

static void write_summary(aer_job *job, api_buffer *out, const void *summary) {
  (void)job;
  api_encode_summary(out, summary);
}

static void write_result(aer_job *job, api_buffer *out, const void *context) {
  (void)job;
  const refreshing *self = context;
  const api_refresh *refresh = self->refresh;
  api_begin_object(out, NULL);
  api_put_text(out, "site", refresh->name);
  api_put_seconds(out, "computed_at", self->summary.computed_at, true);
  api_begin_object(out, "snapshots");
  api_put_count(out, "count", refresh->count);
  api_put_instant(out, "first", time_of(self, 0));
  api_put_instant(out, "last", time_of(self, refresh->count - 1));
  api_begin_array(out, "times");
  for (size_t i = 0; i < refresh->count; i++) api_put_instant(out, NULL, time_of(self, i));
  api_end_array(out);
  api_end_object(out);
  api_put_thresholds(out, &self->summary);
  api_buffer_append(out, ",", 1);
  api_append_warned(out, self->reply.body + 1, self->reply.size - 1, "window_cut",
                    refresh->cut ? "The window is too large to pool, so its oldest snapshots were "
                                   "left out. Lower the site's window."
                                 : NULL);
  api_end_object(out);
}

static char *text_of(aer_job *job, api_reply reply) {
  if (reply.status == 200) return reply.body;
  free(reply.body);
  aer_fail(job, AER_NO_MEMORY, NULL, "No memory.");
}

static void run(aer_job *job, void *context) {
  refreshing *self = context;
  const api_refresh *refresh = self->refresh;
  self->settings = api_parse_own(job, refresh->definition, strlen(refresh->definition));
  self->definition = api_decode_definition(&self->settings);
  self->reply = invert(job, self, 0, refresh->count);
  if (self->reply.status != 200) {
    self->outcome->failure = strdup(explain(job, self));
    return;
  }
  const api_node reply = api_parse_own(job, self->reply.body, self->reply.size);
  const api_instant newest = time_of(self, refresh->count - 1);
  self->summary = api_summarize(&reply, &self->definition);
  self->summary.time = api_seconds(newest.microseconds);
  self->summary.dated = newest.dated;
  self->summary.computed_at = api_seconds(refresh->now - refresh->now % 1000);
  self->summary.snapshots = refresh->count;
  self->outcome->summary = text_of(job, api_compose(NULL, write_summary, &self->summary));
  self->outcome->result = text_of(job, api_compose(NULL, write_result, self));
}

api_refreshed api_site_refresh(const api_refresh *refresh) {
  api_refreshed outcome = {0};
  aer_job *job = aer_job_create();
  if (!job) return outcome;
  const aer_status status =
      aer_job_run(job, run, &(refreshing){.refresh = refresh, .outcome = &outcome});
  if (status != AER_OK) api_refreshed_free(&outcome);
  if (status != AER_OK && status != AER_NO_MEMORY)
    outcome.failure = strdup(aer_job_error(job)->detail);
  aer_job_free(job);
  return outcome;
}

void api_refreshed_free(api_refreshed *refreshed) {
  free(refreshed->result);
  free(refreshed->summary);
  free(refreshed->failure);
  *refreshed = (api_refreshed){0};
}
