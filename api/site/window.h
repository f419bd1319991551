/* Which of a site's latest snapshots are pooled. Each trial sends some of them through /invert. */
#ifndef API_SITE_WINDOW_H
#define API_SITE_WINDOW_H

#include "api/site/internal.h"

typedef struct {
  const char **snapshots; /* oldest first */
  size_t count;
  api_reply reply;      /* of /invert; it lives in the job */
  const char *left_out; /* why some snapshots are missing, or NULL */
} api_window;

/* Fails the job, in words for the site's status, if the newest snapshot cannot be used. */
api_window api_window_invert(const api_refresh *refresh, const api_node *settings,
                             const api_definition *definition);

#endif
