#ifndef SERVER_OPS_SITE_METRICS_H
#define SERVER_OPS_SITE_METRICS_H

#include "api/buffer.h"
#include "server/sites/sites.h"

/* Writes each site's latest figures. A site whose samples would take them past `most_bytes` is left
 * out whole, and counted. It reads the store, so it blocks. */
void site_metrics_expose(sites *all, size_t most_bytes, api_buffer *out);

#endif
