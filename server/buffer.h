/* A request's bytes as they arrive, up to a cap. */
#ifndef SERVER_BUFFER_H
#define SERVER_BUFFER_H

#include <stddef.h>

typedef struct {
  char *bytes;
  size_t size, capacity, limit;
} buffer;

typedef enum { BUFFER_OK, BUFFER_TOO_LARGE, BUFFER_NO_MEMORY } buffer_status;

/* Makes room for `more` bytes. A failure leaves the buffer as it was. */
buffer_status buffer_reserve(buffer *self, size_t more);
buffer_status buffer_append(buffer *self, const char *bytes, size_t size);
/* Frees the bytes, and leaves an empty buffer. */
void buffer_clear(buffer *self);

#endif
