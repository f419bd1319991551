#include "api/site/window.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  aer_job *job;
  const api_refresh *refresh;
  const api_node *settings;
  const api_definition *definition;
  api_window window; /* the latest trial */
} trials;

static void write_request(aer_job *job, api_buffer *out, const void *context) {
  const trials *self = context;
  api_node settings = *self->settings;
  settings.job = job;
  const api_node output = api_member(&settings, "output");
  const aer_inverse_problem *problem = &self->definition->problem;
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
  for (size_t i = 0; i < self->window.count; i++)
    api_put_json(out, NULL, self->window.snapshots[i]);
  api_end_array(out);
  api_end_object(out);
}

static void invert(trials *self) {
  api_reply *reply = &self->window.reply;
  free(reply->body);
  *reply = api_compose(NULL, write_request, self);
  if (reply->status == 200) {
    char *request = reply->body;
    *reply = api_handle(&(api_request){.operation = API_INVERT,
                                       .body = request,
                                       .size = reply->size,
                                       .limits = self->refresh->limits,
                                       .stop = self->refresh->stop,
                                       .stop_context = self->refresh->stop_context});
    free(request);
  }
  if (!reply->body || reply->status == 503) aer_fail_memory(self->job);
}

#define NONE SIZE_MAX

/* Inverts the snapshots from `from` up to `to`, but for `skipped`. True if one of them is wrong by
 * itself or against the others; too few readings, say, are nobody's fault. */
static bool at_odds(trials *self, size_t from, size_t to, size_t skipped) {
  api_window *window = &self->window;
  window->count = 0;
  for (size_t i = from; i < to; i++)
    if (i != skipped) window->snapshots[window->count++] = self->refresh->snapshots[i];
  invert(self);
  /* A quote inside a text would be escaped, so these match members only. */
  const char *reply = window->reply.body;
  if (window->reply.status == 200) return strstr(reply, "\"code\":\"snapshots_disagree\"");
  return strstr(reply, "\"readings\":") || strstr(reply, "\"pointer\":\"/measurements/");
}

/* The newest snapshot that is at odds, by itself or with those after it. More readings never cure
 * that, so bisection finds it. */
static size_t newest_at_odds(trials *self) {
  const size_t count = self->refresh->count;
  size_t odd = 0, agreeing = count;
  while (agreeing - odd > 1) {
    const size_t middle = (odd + agreeing) / 2;
    *(at_odds(self, middle, count, NONE) ? &odd : &agreeing) = middle;
  }
  return odd;
}

static const char *time_of(const trials *self, size_t snapshot) {
  return api_instant_text(self->job, api_snapshot_time(self->refresh->snapshots[snapshot]));
}

static const char *refusal(const trials *self) {
  const api_reply *reply = &self->window.reply;
  const api_node problem = api_parse_own(self->job, reply->body, reply->size);
  return api_text_at(&problem, "detail");
}

static const char *remedy(const trials *self, size_t snapshot) {
  return aer_format(self->job, "If that snapshot is wrong, DELETE /sites/%s/measurements/%s.",
                    self->refresh->name, time_of(self, snapshot));
}

static _Noreturn void blame_newest(const trials *self, const char *why) {
  const size_t newest = self->refresh->count - 1;
  aer_fail(self->job, AER_INVALID, NULL, "The snapshot of %s was not used. %s %s",
           time_of(self, newest), remedy(self, newest), why);
}

/* A faulty snapshot and a changed source look alike until the next snapshot takes a side. */
static void leave_out(trials *self) {
  const size_t count = self->refresh->count, odd = newest_at_odds(self);
  if (odd == count - 1) {
    at_odds(self, odd, count, NONE);
    blame_newest(self, refusal(self));
  }
  /* Unless those before it differ too: a source that keeps changing must not freeze its site. */
  if (odd == count - 2 && !at_odds(self, odd ? odd - 1 : 0, odd + 1, NONE))
    blame_newest(self,
                 "It differs from the one before by more than their noise. If the source has "
                 "changed, the next snapshot will confirm it.");
  if (odd > 0 && !at_odds(self, 0, count, odd)) {
    self->window.left_out =
        aer_format(self->job, "The snapshot of %s is at odds with the others, and was left out. %s",
                   time_of(self, odd), remedy(self, odd));
    return;
  }
  at_odds(self, odd + 1, count, NONE);
  self->window.left_out =
      aer_format(self->job,
                 "The snapshots up to %s are at odds with the later ones, and were left out. The "
                 "source may have changed.",
                 time_of(self, odd));
}

static void release(void *self) { free(((trials *)self)->window.reply.body); }

api_window api_window_invert(const api_refresh *refresh, const api_node *settings,
                             const api_definition *definition) {
  aer_job *job = settings->job;
  trials *self = AER_NEW(job, trials, 1);
  *self = (trials){job, refresh, settings, definition,
                   .window.snapshots = AER_NEW(job, const char *, refresh->count)};
  aer_defer(job, release, self);
  if (at_odds(self, 0, refresh->count, NONE)) leave_out(self);
  if (self->window.reply.status != 200)
    aer_fail(job, AER_INVALID, NULL, "The refresh failed on the snapshots up to %s. %s",
             time_of(self, refresh->count - 1), refusal(self));
  return self->window;
}
