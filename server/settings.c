#include "server/settings.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum { TEXT, NUMBER, BYTES } value_kind;

typedef struct {
  const char *flag, *variable, *fallback; /* no fallback: it may stay unset */
  unsigned scopes;
  value_kind kind;
  size_t offset, least, most;
  const char *help;
} setting;

#define AT(field) offsetof(settings, field)
enum { DAY = 86400 };

static const setting table[] = {
    {"--host", "AERD_HOST", "127.0.0.1", FOR_SERVE, TEXT, AT(host), 0, 0,
     "Address to listen on; 0.0.0.0 or :: for all"},
    {"--port", "AERD_PORT", "8080", FOR_SERVE, NUMBER, AT(port), 0, 65535,
     "Port to listen on; 0 picks a free one"},
    {"--db", "AERD_DB", "aerd.db", FOR_SERVE, TEXT, AT(db), 0, 0,
     "SQLite file that holds the sites; made if absent"},
    {"--retain-snapshots", "AERD_RETAIN_SNAPSHOTS", "100000", FOR_SERVE, NUMBER,
     AT(retain_snapshots), 0, 1000000000,
     "Snapshots, and history rows, that a site keeps; 0 keeps all"},
    {"--retain-days", "AERD_RETAIN_DAYS", "0", FOR_SERVE, NUMBER, AT(retain_days), 0, 36500,
     "Days that they are kept after being stored; 0 is for ever"},
    {"--max-sites", "AERD_MAX_SITES", "100000", FOR_SERVE, NUMBER, AT(max_sites), 1, 1000000000,
     "Sites that may exist at once"},
    {"--site-cache", "AERD_SITE_CACHE", "64M", FOR_SERVE, BYTES, AT(site_cache), 0, SIZE_MAX / 4,
     "Memory for the results that polls are answered from"},
    {"--workers", "AERD_WORKERS", "0", FOR_SERVE, NUMBER, AT(workers), 0, 1024,
     "Threads that compute; 0 is one for each processor"},
    {"--queue", "AERD_QUEUE", "128", FOR_SERVE, NUMBER, AT(queue), 0, 1000000,
     "Requests that may wait for a worker"},
    {"--max-connections", "AERD_MAX_CONNECTIONS", "1000", FOR_SERVE, NUMBER, AT(max_connections), 1,
     1000000, "Connections open at once"},
    {"--max-body", "AERD_MAX_BODY", "128M", FOR_SERVE | FOR_FILE, BYTES, AT(max_body), 1,
     SIZE_MAX / 4, "Largest request, in bytes or with K, M or G"},
    {"--compute-timeout", "AERD_COMPUTE_TIMEOUT", "60", FOR_SERVE, NUMBER, AT(compute_timeout), 1,
     DAY, "Seconds that a worker may spend on one request"},
    {"--idle-timeout", "AERD_IDLE_TIMEOUT", "30", FOR_SERVE, NUMBER, AT(idle_timeout), 1, DAY,
     "Seconds after which a silent connection is closed"},
    {"--shutdown-timeout", "AERD_SHUTDOWN_TIMEOUT", "90", FOR_SERVE, NUMBER, AT(shutdown_timeout),
     0, DAY, "Seconds that accepted requests get after SIGTERM"},
    {"--token-file", "AERD_TOKEN_FILE", NULL, FOR_SERVE, TEXT, AT(token_file), 0, 0,
     "File with the bearer token that clients must send; or set AERD_TOKEN"},
    {"--read-token-file", "AERD_READ_TOKEN_FILE", NULL, FOR_SERVE, TEXT, AT(read_token_file), 0, 0,
     "File with a token that cannot change sites; or set AERD_READ_TOKEN"},
    {"--cors-origins", "AERD_CORS_ORIGINS", NULL, FOR_SERVE, TEXT, AT(cors_origins), 0, 0,
     "Origins whose pages may call the service, with commas between"},
    {"--allowed-hosts", "AERD_ALLOWED_HOSTS", NULL, FOR_SERVE, TEXT, AT(allowed_hosts), 0, 0,
     "Public names that the service goes by, with commas between"},
    {"--log", "AERD_LOG", "all", FOR_SERVE, TEXT, AT(log), 0, 0,
     "Requests to log on standard error: all, or errors for 5xx alone"},
    {"--max-site-metrics", "AERD_MAX_SITE_METRICS", "8M", FOR_SERVE, BYTES, AT(max_site_metrics), 0,
     SIZE_MAX / 4, "Room in /metrics for the figures of single sites"},
};
enum { SETTING_COUNT = sizeof table / sizeof *table };

static bool parse_number(const setting *row, const char *text, size_t *number) {
  static const char units[] = "KMG";
  if (!isdigit((unsigned char)*text)) return false;
  char *end = NULL;
  unsigned long long value = strtoull(text, &end, 10); /* saturates, and is then out of range */
  const char *unit =
      row->kind == BYTES && *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
  long shift = unit ? 10 * (unit - units + 1) : 0;
  if (end[unit ? 1 : 0] != '\0' || value > row->most >> shift) return false;
  *number = (size_t)value << shift;
  return *number >= row->least;
}

/* `origin` is the flag or variable that gave the text. */
static bool assign(settings *self, const setting *row, const char *origin, const char *text) {
  void *field = (char *)self + row->offset;
  if (!text || !*text) {
    fprintf(stderr, "aerd: %s needs a value; see aerd --help\n", origin);
    return false;
  }
  if (row->kind == TEXT) {
    *(const char **)field = text;
    return true;
  }
  if (parse_number(row, text, field)) return true;
  if (row->kind == BYTES)
    fprintf(stderr, "aerd: %s must be a size such as 4096, 64K or 128M, not '%s'\n", origin, text);
  else
    fprintf(stderr, "aerd: %s must be a whole number from %zu to %zu, not '%s'\n", origin,
            row->least, row->most, text);
  return false;
}

static const setting *find(settings_scope scope, const char *flag, size_t length) {
  for (const setting *row = table; row < table + SETTING_COUNT; row++)
    if ((row->scopes & scope) && strlen(row->flag) == length && !strncmp(row->flag, flag, length))
      return row;
  return NULL;
}

static bool read_flags(settings *self, settings_scope scope, char *const *arguments, bool *given) {
  while (*arguments) {
    const char *word = *arguments++;
    bool is_flag = word[0] == '-' && word[1] != '\0';
    if (!is_flag && scope == FOR_FILE && !self->file) {
      self->file = word;
      continue;
    }
    size_t length = strcspn(word, "=");
    const setting *row = find(scope, word, length);
    if (!row) {
      /* Without its value, which may be a secret. */
      fprintf(stderr, "aerd: %s '%.*s'; see aerd --help\n",
              is_flag ? "unknown option" : "unexpected argument", (int)length, word);
      return false;
    }
    if (!assign(self, row, row->flag, word[length] ? word + length + 1 : *arguments++))
      return false;
    given[row - table] = true;
  }
  return true;
}

bool settings_read(settings *self, settings_scope scope, char *const *arguments) {
  *self = (settings){0};
  bool given[SETTING_COUNT] = {false};
  if (!read_flags(self, scope, arguments, given)) return false;
  for (const setting *row = table; row < table + SETTING_COUNT; row++) {
    if (given[row - table]) continue;
    const char *text = row->scopes & scope ? getenv(row->variable) : NULL;
    if (!text || !*text) text = row->fallback;
    if (text && !assign(self, row, row->variable, text)) return false;
  }
  return true;
}

void settings_print_help(settings_scope scope) {
  for (const setting *row = table; row < table + SETTING_COUNT; row++)
    if (row->scopes & scope)
      printf("  %-19s %s\n  %-19s [%s, default %s]\n", row->flag, row->help, "", row->variable,
             row->fallback ? row->fallback : "none");
}
