/* Failures as application/problem+json (RFC 9457). api.h declares api_problem. */
#ifndef API_PROBLEM_H
#define API_PROBLEM_H

#include "api/api.h"
#include "base/job.h"

/* Call it before the job is freed: the readings at fault live there. */
api_reply api_failure(const aer_error *error);

#endif
