/* A small site with a known answer: u = 1 + x and a drift of 1, so f = 1 and each load is the
 * length of its reach. */
#ifndef TESTS_HTTP_SUPPORT_RIVER_H
#define TESTS_HTTP_SUPPORT_RIVER_H

#include <jansson.h>

#include "support/server.h"

#define RIVER "/sites/river"
#define RIVER_SETTINGS                                                         \
  "\"model\": {\"mu\": 0.001, \"k\": 0, \"drift\": 1, \"source_adds\": true}," \
  " \"noise\": {\"level\": 0.01, \"kind\": \"absolute\"}, \"prior\": {\"max_curvature\": 1}"

typedef struct {
  char text[1024];
} river_snapshot;
/* With this slope in place of 1. */
river_snapshot river_readings(long time, double slope);

/* `more` is "" or further members, after a comma. */
void river_put(server *aerd, const char *more);
long river_post(server *aerd, long time, double slope);
/* The reconstruction, once it covers every accepted snapshot. */
const call *river_await(server *aerd);
/* Holds that the site has each of the times from 1 to `last`, with a slope of 1. */
void assert_river_has(server *aerd, long last);

/* A value in a JSON reply, by a path such as "sites/0/name"; NULL if there is none. It lives until
 * the next call. */
const json_t *reply_at(const call *reply, const char *path);
double number_at(const call *reply, const char *path);
const char *text_at(const call *reply, const char *path);

#endif
