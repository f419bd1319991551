/* Host names and web origins, and the comma-separated lists of them in the settings. */
#ifndef SERVER_HTTP_ORIGINS_H
#define SERVER_HTTP_ORIGINS_H

#include "server/settings.h"

/* Checks --cors-origins and --allowed-hosts. On false, stderr has been told why. */
bool origins_check_settings(const settings *options);
/* Whether --cors-origins has this very entry. */
bool origin_listed(const settings *options, const char *origin);
/* Whether the origin names this Host header, which may be NULL. */
bool origin_has_host(const char *origin, const char *host);
/* Whether a Host header is listed, or of a kind that no stranger's DNS can point here. */
bool host_trusted(const settings *options, const char *host);

#endif
