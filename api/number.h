/* Doubles to and from text: exact, free of the locale, and several times faster than stdio. */
#ifndef API_NUMBER_H
#define API_NUMBER_H

#ifdef __cplusplus
extern "C" {
#endif

enum { API_NUMBER_BYTES = 32 };

/* Reads a number in JSON's grammar and returns its end; NULL if there is none or it overflows. */
const char *api_number_parse(const char *at, const char *end, double *value);
/* Writes the shortest text that reads back as `value`, without a NUL, and returns its end.
 * `at` has room for API_NUMBER_BYTES. */
char *api_number_print(char *at, double value);

#ifdef __cplusplus
}
#endif

#endif
