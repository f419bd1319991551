#include "api/input/rows.h"

#include <csv.h>
#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { ROW_BYTES = 64 << 10, LINES_PER_CHECKPOINT = 1024 };

struct api_rows {
  aer_job *job;
  api_span text; /* what is left */
  struct csv_parser parser;
  bool aligned, ended, after_gap;
  size_t line, count, filled, used;
  const char *cells[API_MOST_CELLS];
  bool close[API_MOST_CELLS];
  char bytes[ROW_BYTES + 2];
};

static bool is_date(const char *cell) {
  const char *first = *cell ? strpbrk(cell + 1, "-/.") : NULL;
  return first && strchr(first + 1, *first);
}

/* In aligned text, "x (m)", "Date Time" and "2025-03-31 2:30 PM" are one cell each. */
static bool continues(const char *before, const char *cell, size_t size) {
  const bool clock = isdigit((unsigned char)*cell) && memchr(cell, ':', size < 3 ? size : 3);
  if (clock) return is_date(before);
  if (strchr(before, ':') && size == 2) return strchr("AaPp", cell[0]) && strchr("Mm", cell[1]);
  if (!strcasecmp(before, "date")) return size == 4 && !strncasecmp(cell, "time", size);
  return strchr("([", *cell) && !strchr("([", *before);
}

static void on_cell(void *bytes, size_t size, void *context) {
  api_rows *self = context;
  if (self->aligned && !bytes) {
    self->after_gap = true;
    return;
  }
  if (self->aligned && self->count && size &&
      continues(self->cells[self->count - 1], bytes, size)) {
    self->bytes[self->used - 1] = ' ';
  } else if (self->count < API_MOST_CELLS) {
    self->close[self->count] = self->aligned && !self->after_gap;
    self->cells[self->count++] = self->bytes + self->used;
  } else {
    return;
  }
  if (size) memcpy(self->bytes + self->used, bytes, size);
  self->used += size;
  self->bytes[self->used++] = '\0';
  self->after_gap = false;
  if (size) self->filled = self->count;
}

static void on_end(int last, void *context) {
  (void)last;
  ((api_rows *)context)->ended = true;
}

static void release(void *parser) { csv_free(parser); }

api_rows *api_rows_open(aer_job *job, api_span text, char delimiter) {
  api_rows *self = AER_NEW(job, api_rows, 1);
  self->job = job;
  self->text = text;
  self->aligned = delimiter == ' ';
  csv_init(&self->parser, CSV_REPALL_NL | CSV_EMPTY_IS_NULL);
  csv_set_delim(&self->parser, (unsigned char)delimiter);
  aer_defer(job, release, &self->parser);
  return self;
}

static void feed(api_rows *self, const char *bytes, size_t size) {
  if (csv_parse(&self->parser, bytes, size, on_cell, on_end, self) != size)
    aer_fail_memory(self->job);
}

/* Gives libcsv one line, so that its rows come one by one and with their line numbers. Returns the
 * bytes that it took. */
static size_t feed_line(api_rows *self, size_t room) {
  const char *const start = self->text.at, *at = start;
  if (++self->line % LINES_PER_CHECKPOINT == 0) aer_checkpoint(self->job);
  while (at < self->text.end && *at != '\n' && *at != '\r' && *at) at++;
  if (at < self->text.end && !*at)
    aer_fail(self->job, AER_UNREADABLE, NULL,
             "Line %zu holds a zero byte, so this is no text. Save the file as CSV in UTF-8.",
             self->line);
  const size_t size = (size_t)(at - start);
  if (size >= room) return room + 1;
  const char *from = start;
  for (const char *tab; self->aligned && (tab = memchr(from, '\t', (size_t)(at - from)));) {
    feed(self, from, (size_t)(tab - from));
    feed(self, "  ", 2);
    from = tab + 1;
  }
  feed(self, from, (size_t)(at - from));
  feed(self, "\n", 1);
  if (at < self->text.end) at += at[0] == '\r' && at + 1 < self->text.end && at[1] == '\n' ? 2 : 1;
  self->text.at = at;
  return size + 1;
}

bool api_rows_next(api_rows *self, api_row *row) {
  while (self->text.at < self->text.end) {
    const size_t line = self->line + 1;
    self->count = self->filled = self->used = 0;
    self->ended = false;
    /* Half, since a tab may become two spaces. */
    for (size_t size = 0; !self->ended;) {
      const bool cut = self->text.at == self->text.end;
      if (!cut) size += feed_line(self, ROW_BYTES / 2 - size);
      if (cut || size > ROW_BYTES / 2)
        aer_fail(self->job, AER_UNREADABLE, NULL,
                 "Line %zu opens a quote that never closes, or is longer than %d bytes. If the "
                 "file went through curl -d, which drops line ends, use --data-binary.",
                 line, ROW_BYTES / 2);
    }
    *row = (api_row){line, self->filled, self->cells, self->close};
    if (self->filled) return true;
  }
  return false;
}
