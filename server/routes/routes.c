#include "server/routes/routes.h"

static const char healthy[] = "{\"status\":\"ok\"}\n";
static const asset health = {"application/json", healthy, sizeof healthy - 1};

const route route_table[] = {
    {"POST", "/forward", route_compute, &(const api_operation){API_FORWARD}, ROUTE_BODY},
    {"POST", "/invert", route_compute, &(const api_operation){API_INVERT}, ROUTE_BODY},
    {"POST", "/bounds", route_compute, &(const api_operation){API_BOUNDS}, ROUTE_BODY},
    {"GET", "/healthz", route_asset, &health, ROUTE_PROBE},
    {"GET", "/openapi.yaml", route_asset, &asset_openapi, 0},
    {0},
};

void route_asset(exchange *self) { exchange_reply_asset(self, exchange_route(self)->argument); }
