#include "server/http/origins.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._"
enum { NAME_BYTES = 300 };

/* Copies the next entry of a list, which may be NULL, and moves past it. False at the end. */
static bool next_entry(const char **list, char entry[NAME_BYTES]) {
  if (!*list) return false;
  *list += strspn(*list, ", ");
  size_t size = strcspn(*list, ", ");
  snprintf(entry, NAME_BYTES, "%.*s", (int)size, *list);
  *list += size;
  return size > 0;
}

static bool listed(const char *list, const char *text) {
  for (char entry[NAME_BYTES]; next_entry(&list, entry);)
    if (!strcasecmp(entry, text)) return true;
  return false;
}

static bool made_of(const char *text, const char *characters) {
  return *text && !text[strspn(text, characters)];
}

static const char *authority_of(const char *origin) {
  const char *mark = strstr(origin, "://");
  return mark && mark > origin ? mark + 3 : "";
}

static bool ends_with(const char *text, const char *end) {
  size_t size = strlen(text), end_size = strlen(end);
  return size >= end_size && !strcasecmp(text + size - end_size, end);
}

/* Browsers leave out a default port, so an entry with one would never match. */
static bool is_origin(const char *text) {
  return made_of(authority_of(text), NAME_CHARACTERS ":[]") &&
         !ends_with(text, strncasecmp(text, "https:", 6) ? ":80" : ":443");
}

bool origins_check_settings(const settings *options) {
  char entry[NAME_BYTES];
  for (const char *list = options->cors_origins; next_entry(&list, entry);) {
    if (!strcmp(entry, "*") || is_origin(entry)) continue;
    fprintf(stderr,
            "aerd: --cors-origins takes origins such as https://example.org, with no path, last "
            "slash or default port, not '%s'\n",
            entry);
    return false;
  }
  for (const char *list = options->allowed_hosts; next_entry(&list, entry);) {
    if (made_of(entry, NAME_CHARACTERS)) continue;
    fprintf(stderr,
            "aerd: --allowed-hosts takes names such as aerd.example.org, with no scheme or port, "
            "not '%s'\n",
            entry);
    return false;
  }
  return true;
}

bool origin_listed(const settings *options, const char *origin) {
  return listed(options->cors_origins, origin);
}

bool origin_has_host(const char *origin, const char *host) {
  return host && *host && !strcasecmp(authority_of(origin), host);
}

bool host_trusted(const settings *options, const char *host) {
  /* Public DNS has no such names. They cover loopback, containers and Kubernetes. */
  static const char *const private_ends[] = {".localhost", ".local", ".internal", ".svc",
                                             ".home.arpa"};
  if (*host == '[') return true; /* an IPv6 address */
  char name[NAME_BYTES];
  size_t size = strcspn(host, ":");
  if (size >= sizeof name) return false;
  *(char *)mempcpy(name, host, size) = '\0';
  struct in_addr address;
  if (!strchr(name, '.') || inet_pton(AF_INET, name, &address) == 1) return true;
  if (name[size - 1] == '.') name[size - 1] = '\0';
  for (size_t i = 0; i < sizeof private_ends / sizeof *private_ends; i++)
    if (ends_with(name, private_ends[i])) return true;
  return !strcasecmp(name, options->host) || listed(options->allowed_hosts, name);
}
