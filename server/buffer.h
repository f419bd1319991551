/* A request's bytes as they arrive, up to a cap. */
#ifndef SERVER_BUFFER_H
#define SERVER_BUFFER_H

#include <stddef.h>

typedef struct {
  char *bytes;
  size_t size, capacity, limit;
  size_t expected; /* the final size, if it is known */
} buffer;

typedef enum { BUFFER_OK, BUFFER_TOO_LARGE, BUFFER_NO_MEMORY } buffer_status;

/* A failure leaves the buffer as it was. */
buffer_status buffer_append(buffer *self, const char *bytes, size_t size);
/* Frees the bytes, and leaves an empty buffer. */
void buffer_clear(buffer *self);

#endif
