/* Finds a request's row in a table of routes. */
#ifndef SERVER_HTTP_ROUTER_H
#define SERVER_HTTP_ROUTER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct exchange exchange;

typedef enum {
  ROUTE_BODY = 1,   /* keeps the request's body; other routes discard it */
  ROUTE_PROBE = 2,  /* still answers during shutdown */
  ROUTE_PUBLIC = 4, /* needs no token, like a probe */
  ROUTE_READS = 8,  /* changes nothing though it is no GET, so the read-only token will do */
} route_flag;

/* A table ends with a row of zeros. */
typedef struct {
  const char *method;  /* GET also serves HEAD */
  const char *pattern; /* a segment in braces, as in /sites/{name}, matches any non-empty one */
  void (*handle)(exchange *self);
  const void *argument; /* for a handler that serves several rows */
  unsigned flags;
} route;

const route *router_find(const route *table, const char *method, const char *path);
/* Writes the methods that `path` takes, as an Allow header. False if there are none. */
bool router_allowed(const route *table, const char *path, char *methods, size_t size);
/* Copies the segment of a matching path that stands for {name}. False if absent or too long. */
bool router_parameter(const route *row, const char *path, const char *name, char *value,
                      size_t size);

#endif
