#include "api/json/document.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* `offset` is just past the byte at fault. Columns count characters, not bytes. */
static _Noreturn void fail_at(aer_job *job, const char *body, size_t offset, const char *cause,
                              const char *remedy) {
  size_t line = 1, column = 0;
  for (size_t i = 0; i < offset; i++) {
    column += ((unsigned char)body[i] & 0xC0) != 0x80;
    if (body[i] == '\n') {
      line++;
      column = 0;
    }
  }
  aer_fail(job, AER_UNREADABLE, NULL, "The JSON cannot be read at line %zu, column %zu: %s. %s",
           line, column, cause, remedy);
}

static const char *remedy_for(const json_error_t *error) {
  switch (json_error_code(error)) {
    case json_error_premature_end_of_input:
      return "Check that the whole request was sent, and that every bracket is closed.";
    case json_error_duplicate_key:
      return "Give each field once.";
    case json_error_invalid_utf8:
      return "Save the request as UTF-8.";
    case json_error_numeric_overflow:
      return "Numbers must stay below 1.8e308.";
    case json_error_end_of_input_expected:
      return "Send one JSON object and nothing after it.";
    default:
      return "Check the commas, brackets and double quotes there. Write numbers as 0.5 or 1e-3, "
             "and a missing reading as null.";
  }
}

static void release(void *json) { json_decref(json); }

api_node api_parse(aer_job *job, const api_limits *limits, const char *body, size_t size) {
  if (size == 0)
    aer_fail(job, AER_UNREADABLE, NULL,
             "The request is empty. Send a JSON object, as with curl --data-binary @request.json.");
  const char *nul = memchr(body, '\0', size); /* jansson overlooks one that follows a number */
  if (nul)
    fail_at(job, body, (size_t)(nul - body) + 1, "a zero byte", "Save the request as UTF-8.");

  api_skeleton *skeleton = AER_NEW(job, api_skeleton, 1);
  *skeleton = api_lift(job, limits, body, size);
  json_error_t error = {0};
  json_t *root =
      json_loadb(skeleton->text, skeleton->size,
                 JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL | JSON_DECODE_ANY, &error);
  /* Most of jansson's failed allocations leave no message. */
  if (!root && (!error.text[0] || json_error_code(&error) == json_error_out_of_memory))
    aer_fail_memory(job);
  if (!root)
    fail_at(job, body, api_body_offset(skeleton, (size_t)error.position), error.text,
            remedy_for(&error));
  aer_defer(job, release, root);
  return (api_node){job, limits, skeleton, json_is_null(root) ? NULL : root, ""};
}

api_node api_parse_own(aer_job *job, const char *text, size_t size) {
  static const api_limits none = {.depth = 64,
                                  .numbers = SIZE_MAX / 16,
                                  .nodes = SIZE_MAX / 16,
                                  .text_bytes = SIZE_MAX / 16,
                                  .readings = SIZE_MAX,
                                  .snapshots = SIZE_MAX,
                                  .points = SIZE_MAX,
                                  .pieces = SIZE_MAX,
                                  .reaches = SIZE_MAX};
  return api_parse(job, &none, text, size);
}

api_node api_member(const api_node *object, const char *name) {
  api_node member = *object;
  member.json = json_object_get(object->json, name);
  if (json_is_null(member.json)) member.json = NULL;

  char *pointer = aer_alloc(object->job, strlen(object->pointer) + 2 * strlen(name) + 2, 1);
  char *at = stpcpy(pointer, object->pointer);
  *at++ = '/';
  for (; *name; name++) {
    if (*name == '~' || *name == '/')
      at = stpcpy(at, *name == '~' ? "~0" : "~1"); /* RFC 6901 */
    else
      *at++ = *name;
  }
  member.pointer = pointer;
  return member;
}

api_node api_element(const api_node *array, size_t index) {
  api_node element = *array;
  element.json = json_array_get(array->json, index);
  element.pointer = aer_format(array->job, "%s/%zu", array->pointer, index);
  return element;
}

double api_number_at(const api_node *object, const char *name) {
  const json_t *member = json_object_get(object->json, name);
  return json_is_number(member) ? json_number_value(member) : NAN;
}

const char *api_text_at(const api_node *object, const char *name) {
  return json_string_value(json_object_get(object->json, name));
}
