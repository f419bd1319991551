#include "api/api.h"

#include <stdlib.h>

#include "api/decode/decode.h"
#include "api/encode/encode.h"
#include "api/problem.h"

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

typedef struct {
  const api_request *request;
  const api_limits *limits;
  api_buffer out;
} exchange;

static void answer(aer_job *job, void *context) {
  exchange *call = context;
  api_buffer *out = &call->out;
  aer_checkpoint(job); /* the client may have left while the request was queued */
  const api_node root = api_parse(job, call->limits, call->request->body, call->request->size);
  api_begin_object(out, NULL);
  operations[call->request->operation](&root, out);
  api_encode_warnings(out, aer_job_warnings(job));
  api_end_object(out);
  api_buffer_append(out, "\n", 1);
  if (out->status == AER_TOO_LARGE)
    aer_fail(job, AER_TOO_LARGE, "/output",
             "The reply would exceed %zu bytes. Ask for fewer points.", out->limit);
  if (out->status != AER_OK)
    aer_fail(job, out->status, NULL, "There is not enough memory for the reply. Try again later.");
}

void api_start(void) { json_object_seed(0); }

api_reply api_handle(const api_request *request) {
  aer_job *job = aer_job_create();
  if (!job) return api_problem(503, NULL, "There is not enough memory. Try again later.");
  aer_job_stop_when(job, request->stop, request->stop_context);
  const api_limits *limits = request->limits ? request->limits : &api_default_limits;
  exchange call = {request, limits, {.limit = limits->reply_bytes}};
  api_reply reply;
  if (aer_job_run(job, answer, &call) == AER_OK) {
    reply = (api_reply){200, "application/json", call.out.bytes, call.out.size};
  } else {
    free(call.out.bytes);
    reply = api_failure(aer_job_error(job));
  }
  aer_job_free(job);
  return reply;
}
