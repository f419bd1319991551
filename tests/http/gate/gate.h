#ifndef TESTS_HTTP_GATE_GATE_H
#define TESTS_HTTP_GATE_GATE_H

/* The gated daemon's end of a socket pair. A worker writes a byte when it reaches the gate, and
 * passes when it reads one. */
enum { GATE_SOCKET = 100 };

#endif
