/* Shared by the files of this folder. */
#ifndef API_SITE_INTERNAL_H
#define API_SITE_INTERNAL_H

#include "api/compose.h"
#include "api/decode/decode.h"
#include "api/encode/encode.h"
#include "api/json/copy.h"
#include "api/site/site.h"

typedef struct {
  aer_inverse_problem problem; /* its reaches include those of the thresholds */
  size_t window;
  api_threshold *thresholds; /* not yet judged */
  size_t threshold_count;
} api_definition;

api_definition api_decode_definition(const api_node *root);

const char *api_instant_text(aer_job *job, api_instant time);

/* From the reply of /invert. The times and the count of snapshots are left to the caller. */
api_summary api_summarize(const api_node *reply, const api_definition *definition);
void api_encode_summary(api_buffer *out, const api_summary *summary);
const api_summary *api_decode_summary(aer_job *job, const char *text);
void api_put_thresholds(api_buffer *out, const api_summary *summary);
/* The worst state among the thresholds on `reach`, or on any if that is NULL. NULL without any. */
const char *api_worst_threshold(const api_summary *summary, const api_load *reach);

/* Appends `members`, the end of a reply of /invert, with one more warning unless `detail` is NULL.
 * The object is left open. */
void api_append_warned(api_buffer *out, const char *members, size_t size, const char *code,
                       const char *detail);

#endif
