/* The routes that monitor the service. */
#ifndef SERVER_OPS_ROUTES_H
#define SERVER_OPS_ROUTES_H

#include "server/http/exchange.h"

void route_ready(exchange *self);
void route_metrics(exchange *self);

#endif
