#include "api/input/body.h"

#include <ctype.h>
#include <string.h>

#include "api/compose.h"
#include "api/input/query.h"
#include "api/input/sheet.h"

static api_span text_of(aer_job *job, const api_request *request) {
  aer_checkpoint(job); /* the client may have left while the request was queued */
  api_query_check(job, request, API_SETTING | API_OF_FILE | API_OF_ANY);
  return api_text_decode(job, (api_span){request->body, request->body + request->size},
                         api_query_value(request, "encoding"));
}

static const char *after_space(const char *at, const char *end) {
  while (at < end && isspace((unsigned char)*at)) at++;
  return at;
}

/* Content types are too often wrong to go by. A title such as "[Site 4]" is no JSON. */
static bool is_json(api_span text) {
  const char *at = after_space(text.at, text.end);
  if (at == text.end || *at == '{') return true;
  /* After a comment, or in the quotes that Windows's shell passes on. The parser words that best.
   */
  const size_t start = text.end - at < 512 ? (size_t)(text.end - at) : 512;
  if (memmem(at, start, "\n{", 2) || memmem(at, start, "'{", 2) == at) return true;
  if (*at != '[') return false;
  at = after_space(at + 1, text.end);
  return at == text.end || !isalpha((unsigned char)*at);
}

static api_node parse(aer_job *job, const api_request *request, api_span text) {
  const api_node root =
      api_parse(job, api_limits_of(request), text.at, (size_t)(text.end - text.at));
  api_query_check(job, request, API_OF_ANY);
  return root;
}

api_node api_body_json(aer_job *job, const api_request *request) {
  return parse(job, request, text_of(job, request));
}

api_node api_body_problem(aer_job *job, const api_request *request, api_readings *sheet) {
  const api_span text = text_of(job, request);
  if (is_json(text)) return parse(job, request, text);
  *sheet = api_sheet_read(job, request, text, false);
  return api_query_document(job, request);
}

api_readings api_body_readings(aer_job *job, const api_request *request, bool timed) {
  const api_span text = text_of(job, request);
  if (is_json(text)) {
    const api_node root = parse(job, request, text);
    return api_decode_readings(&root);
  }
  api_query_check(job, request, API_OF_FILE | API_OF_ANY);
  return api_sheet_read(job, request, text, timed);
}
