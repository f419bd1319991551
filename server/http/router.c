#include "server/http/router.h"

#include <stdio.h>
#include <string.h>

static bool matches(const char *pattern, const char *path) {
  while (*pattern && *path) {
    if (*pattern == '{' && *path != '/') {
      pattern += strcspn(pattern, "/");
      path += strcspn(path, "/");
    } else if (*pattern++ != *path++) {
      return false;
    }
  }
  return !*pattern && !*path;
}

const route *router_find(const route *table, const char *method, const char *path) {
  if (!strcmp(method, "HEAD")) method = "GET";
  for (const route *row = table; row->method; row++)
    if (!strcmp(row->method, method) && matches(row->pattern, path)) return row;
  return NULL;
}

bool router_allowed(const route *table, const char *path, char *methods, size_t size) {
  methods[0] = '\0';
  for (const route *row = table; row->method; row++) {
    if (!matches(row->pattern, path)) continue;
    size_t used = strlen(methods);
    snprintf(methods + used, size - used, "%s%s", used ? ", " : "",
             strcmp(row->method, "GET") ? row->method : "GET, HEAD");
  }
  return methods[0] != '\0';
}

bool router_parameter(const route *row, const char *path, const char *name, char *value,
                      size_t size) {
  for (const char *pattern = row->pattern; *pattern && *path;) {
    size_t wanted = strcspn(++pattern, "/"), found = strcspn(++path, "/");
    if (*pattern == '{' && wanted == strlen(name) + 2 && !strncmp(pattern + 1, name, wanted - 2)) {
      if (found >= size) return false;
      memcpy(value, path, found);
      value[found] = '\0';
      return true;
    }
    pattern += wanted;
    path += found;
  }
  return false;
}
