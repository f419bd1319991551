/* Readings from a CSV file, as docs/input.md describes. */
#ifndef API_INPUT_SHEET_H
#define API_INPUT_SHEET_H

#include "api/api.h"
#include "api/decode/decode.h"
#include "api/input/text.h"

/* `timed` refuses a file whose time is in doubt even where that would not change its snapshots. */
api_readings api_sheet_read(aer_job *job, const api_request *request, api_span text, bool timed);

#endif
