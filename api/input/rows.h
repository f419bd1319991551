/* Cuts text into rows of cells, one row at a time. */
#ifndef API_INPUT_ROWS_H
#define API_INPUT_ROWS_H

#include "api/input/text.h"

enum { API_MOST_CELLS = 1024 };

typedef struct {
  size_t line;  /* where it starts, from 1 */
  size_t count; /* up to its last cell that is not empty */
  const char **cells;
  const bool *close; /* in aligned text: a single space parts this cell from the one before */
} api_row;

typedef struct api_rows api_rows;

/* A `delimiter` of ' ' stands for any run of blanks. */
api_rows *api_rows_open(aer_job *job, api_span text, char delimiter);
/* Skips blank rows. The row lasts until the next call. False at the end. */
bool api_rows_next(api_rows *self, api_row *row);
/* "" past the row's end. */
static inline const char *api_row_cell(const api_row *row, size_t column) {
  return column < row->count ? row->cells[column] : "";
}

#endif
