#include "api/api.h"

#include "api/compose.h"
#include "api/decode/decode.h"
#include "api/encode/encode.h"
#include "api/table/tables.h"

static void forward(const api_node *root, api_buffer *out) {
  const aer_forward_problem problem = api_decode_forward(root);
  const aer_forward_result result = aer_forward(root->job, &problem);
  api_encode_forward(out, &problem, &result);
}

static void invert(const api_node *root, api_buffer *out) {
  const aer_inverse_problem problem = api_decode_invert(root);
  const aer_inverse_result result = aer_invert(root->job, &problem);
  api_encode_inverse(out, &problem, &result);
}

static void bounds(const api_node *root, api_buffer *out) {
  const aer_inverse_problem problem = api_decode_bounds(root);
  const aer_inverse_result result = aer_invert(root->job, &problem);
  api_encode_inverse(out, &problem, &result);
  api_encode_witness(out, &result);
}

static void (*const operations[])(const api_node *root, api_buffer *out) = {
    [API_FORWARD] = forward, [API_INVERT] = invert, [API_BOUNDS] = bounds};

static void answer(aer_job *job, api_buffer *out, const void *context) {
  const api_request *request = context;
  aer_checkpoint(job); /* the client may have left while the request was queued */
  const api_node root = api_parse(job, api_limits_of(request), request->body, request->size);
  api_begin_object(out, NULL);
  operations[request->operation](&root, out);
  api_encode_warnings(out, aer_job_warnings(job));
  api_end_object(out);
}

void api_start(void) { json_object_seed(0); }

api_reply api_handle(const api_request *request) {
  return api_tabulate(request, request->operation == API_FORWARD ? API_PROFILES : API_SOURCE,
                      api_compose(request, answer, request));
}
