#ifndef API_TIMESTAMP_H
#define API_TIMESTAMP_H

#include <stdbool.h>

/* Reads an ISO 8601 date, or date and time, as seconds since 1970. No zone means UTC. */
bool api_timestamp_parse(const char *text, double *seconds);

#endif
