/* A refresh turns a site's settings and snapshots into the result and summary that are kept. */
#include <stdlib.h>
#include <string.h>

#include "api/site/window.h"
#include "api/timestamp.h"

typedef struct {
  const api_refresh *refresh;
  api_refreshed *outcome;
  api_window window;
  api_summary summary;
} refreshing;

static api_instant time_of(const refreshing *self, size_t snapshot) {
  return api_snapshot_time(self->window.snapshots[snapshot]);
}

static void write_summary(aer_job *job, api_buffer *out, const void *summary) {
  (void)job;
  api_encode_summary(out, summary);
}

static void write_result(aer_job *job, api_buffer *out, const void *context) {
  (void)job;
  const refreshing *self = context;
  const api_window *window = &self->window;
  api_begin_object(out, NULL);
  api_put_text(out, "site", self->refresh->name);
  api_put_seconds(out, "computed_at", self->summary.computed_at, true);
  api_begin_object(out, "snapshots");
  api_put_count(out, "count", window->count);
  api_put_instant(out, "first", time_of(self, 0));
  api_put_instant(out, "last", time_of(self, window->count - 1));
  api_begin_array(out, "times");
  for (size_t i = 0; i < window->count; i++) api_put_instant(out, NULL, time_of(self, i));
  api_end_array(out);
  api_end_object(out);
  api_put_thresholds(out, &self->summary);
  api_buffer_append(out, ",", 1);
  const char *cut = self->refresh->cut ? "The window is too large to pool, so its oldest snapshots "
                                         "were left out. Lower the site's window."
                                       : NULL;
  api_append_warned(out, window->reply.body + 1, window->reply.size - 1,
                    window->left_out ? "snapshots_disagree" : "window_cut",
                    window->left_out ? window->left_out : cut);
  api_end_object(out);
}

static char *text_of(aer_job *job, api_reply reply) {
  if (reply.status == 200) return reply.body;
  free(reply.body);
  aer_fail_memory(job);
}

static void run(aer_job *job, void *context) {
  refreshing *self = context;
  const api_refresh *refresh = self->refresh;
  const api_node settings = api_parse_own(job, refresh->definition, strlen(refresh->definition));
  const api_definition definition = api_decode_definition(&settings);
  self->window = api_window_invert(refresh, &settings, &definition);
  const api_window *window = &self->window;
  const api_node reply = api_parse_own(job, window->reply.body, window->reply.size);
  const api_instant newest = time_of(self, window->count - 1);
  self->summary = api_summarize(&reply, &definition);
  self->summary.time = api_seconds(newest.microseconds);
  self->summary.dated = newest.dated;
  self->summary.computed_at = api_seconds(refresh->now - refresh->now % 1000);
  self->summary.snapshots = window->count;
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
