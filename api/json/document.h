/* A parsed request. It lives in its job, and does not refer to the body. */
#ifndef API_JSON_DOCUMENT_H
#define API_JSON_DOCUMENT_H

#include <jansson.h>

#include "api/json/lift.h"

/* A value, and its place in the request. */
typedef struct {
  aer_job *job;
  const api_limits *limits;
  const api_skeleton *skeleton; /* numbers inside arrays are indices of its runs */
  json_t *json;                 /* NULL if the value is absent or null */
  const char *pointer;
} api_node;

/* Returns the root; fails with the line and column of a syntax error. */
api_node api_parse(aer_job *job, const api_limits *limits, const char *body, size_t size);
api_node api_member(const api_node *object, const char *name);
api_node api_element(const api_node *array, size_t index);

#endif
