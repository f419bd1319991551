/* The I/O thread: it reads requests, calls their routes and writes the replies. */
#ifndef SERVER_HTTP_DAEMON_H
#define SERVER_HTTP_DAEMON_H

#include "server/http/router.h"
#include "server/service.h"

typedef struct http_daemon http_daemon;

/* Takes over the listening socket. NULL on failure. */
http_daemon *http_start(const service *shared, const route *routes, int listening_socket);
/* From now on new requests get 503, probes apart. Whoever keeps parked exchanges of its own resumes
 * them between this call and http_stop. */
void http_refuse_new(http_daemon *self);
/* Waits for the accepted requests, cancels those that outlast the shutdown timeout, and frees. */
void http_stop(http_daemon *self);

#endif
