/* Requests in, replies out. The command line and the routes both come through here. */
#ifndef API_API_H
#define API_API_H

#include <stdbool.h>
#include <stddef.h>

#include "api/limits.h"

typedef enum { API_FORWARD, API_INVERT, API_BOUNDS } api_operation;

typedef enum { API_JSON, API_ROWS, API_CSV } api_format;

typedef struct {
  api_operation operation;
  api_format format; /* of the reply */
  const char *body;  /* need not end in NUL */
  size_t size;
  bool (*stop)(void *context); /* optional; asked often, and true abandons the work */
  void *stop_context;
  const api_limits *limits; /* NULL for the defaults */
} api_request;

typedef struct {
  int status;               /* as in HTTP */
  const char *content_type; /* static */
  char *body;               /* from malloc, and the caller's to free; NULL if memory ran out */
  size_t size;
} api_reply;

/* Once, before any thread starts. */
void api_start(void);
/* Reentrant. */
api_reply api_handle(const api_request *request);
/* A problem+json reply. `pointer` may be NULL; `detail` may hold any bytes. */
api_reply api_problem(int status, const char *pointer, const char *detail);

#endif
