#include "server/http/tokens.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Leaves out the white space around the text, such as a file's last newline. */
static bool token_set(token *self, const char *text, size_t size) {
  *self = (token){""};
  for (; size > 0 && isspace((unsigned char)*text); size--) text++;
  while (size > 0 && isspace((unsigned char)text[size - 1])) size--;
  if (size == 0 || size > TOKEN_BYTES) return false;
  for (size_t i = 0; i < size; i++)
    if (text[i] < '!' || text[i] > '~') return false;
  memcpy(self->text, text, size);
  return true;
}

/* An empty source is refused: taken as "no token", a missing secret would open the service. */
static bool accept_text(token *self, const char *source, const char *text, size_t size) {
  if (token_set(self, text, size)) return true;
  fprintf(stderr,
          "aerd: %s must hold one token of 1 to %d ASCII characters without spaces; make one with "
          "`openssl rand -hex 32`\n",
          source, TOKEN_BYTES);
  return false;
}

static bool read_token_file(token *self, const char *flag, const char *path) {
  char text[2 * TOKEN_BYTES];
  FILE *file = fopen(path, "re");
  size_t size = file ? fread(text, 1, sizeof text, file) : 0;
  bool readable = file && !ferror(file);
  if (!readable) fprintf(stderr, "aerd: cannot read %s %s: %s\n", flag, path, strerror(errno));
  if (file) fclose(file);
  return readable && accept_text(self, flag, text, size);
}

static bool load(token *self, const char *variable, const char *flag, const char *path) {
  const char *text = getenv(variable);
  if (text && path) {
    fprintf(stderr, "aerd: both %s and %s are set; keep one\n", variable, flag);
    return false;
  }
  if (path) return read_token_file(self, flag, path);
  return !text || accept_text(self, variable, text, strlen(text));
}

/* Reads every byte of the padding too, so the time shows neither a prefix nor a length. */
static bool same(const token *one, const token *other) {
  volatile int difference = 0;
  for (size_t i = 0; i < TOKEN_BYTES; i++) difference |= one->text[i] ^ other->text[i];
  return difference == 0;
}

bool tokens_load(tokens *self, const settings *options) {
  *self = (tokens){0};
  if (!load(&self->full, "AERD_TOKEN", "--token-file", options->token_file) ||
      !load(&self->read_only, "AERD_READ_TOKEN", "--read-token-file", options->read_token_file))
    return false;
  if (!tokens_required(self) || !same(&self->full, &self->read_only)) return true;
  fputs("aerd: the read-only token is the same as the full one; make another\n", stderr);
  return false;
}

bool tokens_required(const tokens *self) { return self->full.text[0] || self->read_only.text[0]; }

permission tokens_permit(const tokens *self, const char *authorization) {
  static const char scheme[] = "Bearer ";
  if (!tokens_required(self)) return MAY_WRITE;
  if (!authorization || strncasecmp(authorization, scheme, strlen(scheme)) != 0) return MAY_NOTHING;
  const char *text = authorization + strlen(scheme);
  token given; /* never empty, so it cannot match a token that is not set */
  if (!token_set(&given, text, strlen(text))) return MAY_NOTHING;
  bool full = same(&given, &self->full), read_only = same(&given, &self->read_only);
  if (full) return MAY_WRITE;
  return read_only ? MAY_READ : MAY_NOTHING;
}
