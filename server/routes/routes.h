/* The route table and its handlers. */
#ifndef SERVER_ROUTES_ROUTES_H
#define SERVER_ROUTES_ROUTES_H

#include "server/http/exchange.h"

extern const route route_table[];

/* The route's argument is an api_operation. */
void route_compute(exchange *self);
/* The route's argument is a site_action. */
void route_site(exchange *self);
void route_reconstruction(exchange *self);
/* The route's argument is an asset. */
void route_asset(exchange *self);

#endif
