#include "api/names.h"

#include <ctype.h>
#include <string.h>

#include "api/api.h"
#include "api/site/summary.h"
#include "forward/forward.h"
#include "inverse/inverse.h"

const api_name api_forward_methods[] = {{"auto", AER_FORWARD_AUTO},
                                        {"classic", AER_FORWARD_CLASSIC},
                                        {"asymptotic", AER_FORWARD_ASYMPTOTIC},
                                        {"numerical", AER_FORWARD_NUMERICAL},
                                        {0}};
const api_name api_inverse_methods[] = {
    {"auto", AER_INVERSE_AUTO}, {"classic", AER_INVERSE_CLASSIC}, {0}};
const api_name api_shapes[] = {{"none", 0},
                               {"increasing", AER_INCREASING},
                               {"decreasing", AER_DECREASING},
                               {"convex", AER_CONVEX},
                               {"concave", AER_CONCAVE},
                               {0}};
const api_name api_noise_kinds[] = {{"relative", AER_RELATIVE}, {"absolute", AER_ABSOLUTE}, {0}};
const api_name api_distributions[] = {{"uniform", AER_UNIFORM}, {"normal", AER_NORMAL}, {0}};
const api_name api_outlier_rules[] = {{"keep", false}, {"drop", true}, {0}};
const api_name api_guarantees[] = {
    {"certain", AER_CERTAIN}, {"confidence", AER_CONFIDENCE}, {"estimated", AER_ESTIMATED}, {0}};

const api_name api_formats[] = {{"json", API_JSON}, {"rows", API_ROWS}, {"csv", API_CSV}, {0}};

const api_name api_threshold_states[] = {
    {"clear", API_CLEAR}, {"undecided", API_UNDECIDED}, {"exceeded", API_EXCEEDED}, {0}};

const api_name *api_name_find(const api_name *names, const char *name) {
  while (names->name && strcmp(names->name, name) != 0) names++;
  return names->name ? names : NULL;
}

const char *api_name_of(const api_name *names, int value) {
  while (names->name && names->value != value) names++;
  return names->name;
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* Levenshtein's distance, with a swap of neighbours as one edit. */
size_t api_name_distance(const char *a, const char *b) {
  enum { LONGEST = 32 };
  const size_t m = strnlen(a, LONGEST), n = strnlen(b, LONGEST);
  size_t d[LONGEST + 1][LONGEST + 1] = {{0}};
  for (size_t j = 0; j <= n; j++) d[0][j] = j;
  for (size_t i = 1; i <= m; i++) {
    d[i][0] = i;
    for (size_t j = 1; j <= n; j++) {
      const bool same = tolower((unsigned char)a[i - 1]) == tolower((unsigned char)b[j - 1]);
      d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + !same);
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
    }
  }
  return d[m][n];
}
