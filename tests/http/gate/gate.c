/* Holds workers before api_handle, so that tests of a busy service need no slow request. */
#include "gate.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>

#include "api/api.h"

/* The linker's --wrap fixes these symbols. */
api_reply ungated_handle(const api_request *request) __asm__("__real_api_handle");
api_reply gated_handle(const api_request *request) __asm__("__wrap_api_handle");

api_reply gated_handle(const api_request *request) {
  if (request->operation == API_READINGS) return ungated_handle(request); /* a light request */
  char byte = 0;
  if (send(GATE_SOCKET, &byte, 1, 0) != 1) abort();
  while (recv(GATE_SOCKET, &byte, 1, MSG_DONTWAIT) < 0) {
    if (request->stop(request->stop_context)) return api_problem(500, NULL, "Stopped at the gate.");
    poll(&(struct pollfd){.fd = GATE_SOCKET, .events = POLLIN}, 1, 10);
  }
  return ungated_handle(request);
}
