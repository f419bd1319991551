#include "server/http/listener.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static bool describe(listener *self) {
  struct sockaddr_storage address = {0};
  socklen_t size = sizeof address;
  char host[64], port[8];
  if (getsockname(self->socket, (struct sockaddr *)&address, &size) != 0 ||
      getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                  NI_NUMERICHOST | NI_NUMERICSERV) != 0)
    return false;
  self->loopback =
      !strncmp(host, "127.", 4) || !strncmp(host, "::ffff:127.", 11) || !strcmp(host, "::1");
  bool v6 = address.ss_family == AF_INET6;
  snprintf(self->url, sizeof self->url, "http://%s%s%s:%s", v6 ? "[" : "", host, v6 ? "]" : "",
           port);
  return true;
}

/* 0, or the errno of the failure. */
static int listen_on(listener *self, const struct addrinfo *address) {
  self->socket = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (self->socket < 0) return errno;
  const int on = 1;
  setsockopt(self->socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  /* Connections inherit this, so no reply waits for the acknowledgement of the one before. */
  setsockopt(self->socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  if (bind(self->socket, address->ai_addr, address->ai_addrlen) == 0 &&
      listen(self->socket, SOMAXCONN) == 0 && describe(self))
    return 0;
  int error = errno;
  close(self->socket);
  return error;
}

bool listener_open(listener *self, const char *host, size_t port) {
  char port_text[24];
  snprintf(port_text, sizeof port_text, "%zu", port);
  const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
  struct addrinfo *addresses = NULL;
  int error = getaddrinfo(host, port_text, &hints, &addresses);
  if (error) {
    fprintf(stderr, "aerd: cannot resolve --host %s: %s\n", host, gai_strerror(error));
    return false;
  }
  for (const struct addrinfo *address = addresses; address; address = address->ai_next) {
    error = listen_on(self, address);
    if (!error || error == EADDRINUSE) break;
  }
  freeaddrinfo(addresses);
  if (error)
    fprintf(stderr, "aerd: cannot listen on %s port %zu: %s; choose another --port or --host\n",
            host, port, strerror(error));
  return !error;
}
