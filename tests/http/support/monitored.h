/* For tests of monitoring: a site with every kind of figure, and promtool. */
#ifndef TESTS_HTTP_SUPPORT_MONITORED_H
#define TESTS_HTTP_SUPPORT_MONITORED_H

#include "support/server.h"

#define BOUNDED_PRIOR "{\"shape\": \"increasing\"}"
/* JSON and Prometheus escape these characters alike. */
#define AWKWARD_NAME "a\\\"} 1\\n\\\\µ"
enum { MONITORED_TIME = 1577836800 }; /* of the snapshot */

/* Puts a site with the readings of examples/invert.json, the reach [0.1, 0.5], and a threshold on
 * it named AWKWARD_NAME, far below the true load. Returns its reconstruction. `header` may be NULL.
 */
const call *add_monitored_site(server *aerd, const char *name, const char *prior,
                               const char *header);
/* It must exit 0. `input` may be NULL. */
void assert_promtool_accepts(const char *const *arguments, const char *input);

#endif
