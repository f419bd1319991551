/* The words for the core's enums, shared by requests and replies. */
#ifndef API_NAMES_H
#define API_NAMES_H

#include <stddef.h>

/* A list ends with a NULL name. */
typedef struct {
  const char *name;
  int value;
} api_name;

extern const api_name api_forward_methods[], api_inverse_methods[], api_shapes[];
extern const api_name api_noise_kinds[], api_distributions[], api_outlier_rules[], api_guarantees[];
extern const api_name api_formats[], api_threshold_states[];

/* NULL if the value has no name. */
const char *api_name_of(const api_name *names, int value);
/* NULL if no row has the name. */
const api_name *api_name_find(const api_name *names, const char *name);
/* Edits from one word to another, ignoring case. Only the start of a long word counts. */
size_t api_name_distance(const char *a, const char *b);

#endif
