/* The settings that come beside a CSV file: in a query, in a form, or as flags. */
#ifndef API_INPUT_QUERY_H
#define API_INPUT_QUERY_H

#include "api/api.h"
#include "api/json/fields.h"

/* Refuses a name that is repeated, or is not of these api_parameter_kinds. */
void api_query_check(aer_job *job, const api_request *request, unsigned kinds);
/* The value among `names`, or `fallback` if it was not given. */
int api_query_choice(aer_job *job, const api_request *request, const char *name,
                     const aer_name *names, int fallback);
/* NaN if it was not given. */
double api_query_number(aer_job *job, const api_request *request, const char *name);
/* The settings as the JSON request that they stand for, without its readings. */
api_node api_query_document(aer_job *job, const api_request *request);

#endif
