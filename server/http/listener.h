#ifndef SERVER_HTTP_LISTENER_H
#define SERVER_HTTP_LISTENER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  int socket;
  char url[96];  /* with the port that was really bound */
  bool loopback; /* only this machine can connect */
} listener;

/* On false, stderr has been told why. */
bool listener_open(listener *self, const char *host, size_t port);

#endif
