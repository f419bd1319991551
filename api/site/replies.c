/* The replies of the site routes, from what is kept. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "api/encode/encode.h"
#include "api/site/internal.h"

static const char *state_of(const api_site *site) {
  if (!site->snapshots && !site->summary) return "empty";
  if (site->pending) return "pending";
  return site->failure ? "failed" : "ok";
}

static void put_site(aer_job *job, api_buffer *out, const api_site *site) {
  static const api_summary none = {.time = NAN, .computed_at = NAN, .delta1 = NAN, .front = NAN};
  const aer_scratch mark = aer_mark(job);
  const api_summary *summary = site->summary ? api_decode_summary(job, site->summary) : &none;
  api_begin_object(out, NULL);
  api_put_text(out, "name", site->name);
  if (site->definition) {
    const char *members = site->definition + 1;
    api_buffer_append(out, ",", 1);
    api_buffer_append(out, members, strlen(members) - strlen("}\n"));
  }
  api_begin_object(out, "status");
  api_put_text(out, "state", state_of(site));
  api_put_flag(out, "pending", site->pending);
  api_put_count(out, "snapshots", site->snapshots);
  api_put_seconds(out, "computed_at", summary->computed_at, true);
  api_put_seconds(out, "latest", summary->time, summary->dated);
  api_put_number(out, "delta1", summary->delta1);
  api_put_text(out, "guarantee", summary->guarantee);
  api_put_number(out, "front", summary->front);
  api_put_text(out, "threshold", api_worst_threshold(summary, NULL));
  api_put_text(out, "error", site->failure);
  api_end_object(out);
  api_end_object(out);
  aer_rewind(job, mark);
}

static void describe(aer_job *job, api_buffer *out, const void *site) { put_site(job, out, site); }

api_reply api_site_describe(const api_site *site) { return api_compose(NULL, describe, site); }

/* The warnings are the last member of every reply of /invert. */
void api_append_warned(api_buffer *out, const char *members, size_t size, const char *code,
                       const char *detail) {
  api_buffer_append(out, members, size - strlen("]}\n"));
  if (detail) api_encode_warning(out, code, detail);
  api_end_array(out);
}

static void reconstruct(aer_job *job, api_buffer *out, const void *context) {
  const api_site *site = context;
  const char *warning =
      site->failure ? aer_format(job, "This is the last good result. %s", site->failure) : NULL;
  api_append_warned(out, site->result, strlen(site->result), "refresh_failed", warning);
  api_put_flag(out, "pending", site->pending);
  api_end_object(out);
}

api_reply api_site_reconstruction(const api_site *site) {
  return api_compose(NULL, reconstruct, site);
}

/* Of sites, or of entries. */
typedef struct {
  const char *key;
  const api_site *sites;
  const char *const *entries;
  size_t count;
  const char *next;
} page;

static void write_page(aer_job *job, api_buffer *out, const void *context) {
  const page *self = context;
  api_begin_object(out, NULL);
  api_begin_array(out, self->key);
  for (size_t i = 0; i < self->count; i++) {
    if (self->sites)
      put_site(job, out, &self->sites[i]);
    else
      api_put_json(out, NULL, self->entries[i]);
  }
  api_end_array(out);
  api_put_text(out, "next", self->next);
  api_end_object(out);
}

api_reply api_site_list(const api_site *sites, size_t count, const char *next) {
  return api_compose(NULL, write_page, &(page){"sites", sites, NULL, count, next});
}

api_reply api_site_series(const char *key, const char *const *entries, size_t count,
                          const char *next) {
  return api_compose(NULL, write_page, &(page){key, NULL, entries, count, next});
}

typedef struct {
  const api_site *site;
  void (*visit)(const api_site_status *site, void *context);
  void *context;
} visiting;

static void decode_and_visit(aer_job *job, void *context) {
  const visiting *call = context;
  const api_site *site = call->site;
  call->visit(&(api_site_status){site->name, site->snapshots, site->pending, site->failure,
                                 site->summary ? api_decode_summary(job, site->summary) : NULL},
              call->context);
}

bool api_site_visit(const api_site *site, void (*visit)(const api_site_status *site, void *context),
                    void *context) {
  aer_job *job = aer_job_create();
  const bool done =
      job && aer_job_run(job, decode_and_visit, &(visiting){site, visit, context}) == AER_OK;
  aer_job_free(job);
  return done;
}
