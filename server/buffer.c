#include "server/buffer.h"

#include <stdlib.h>
#include <string.h>

static buffer_status reserve(buffer *self, size_t more) {
  if (more > self->limit - self->size) return BUFFER_TOO_LARGE;
  size_t needed = self->size + more;
  if (needed <= self->capacity) return BUFFER_OK;
  size_t capacity = self->capacity > self->limit / 2 ? self->limit : 2 * self->capacity;
  if (needed <= self->expected && self->expected < capacity) capacity = self->expected;
  if (capacity < needed) capacity = needed;
  char *bytes = realloc(self->bytes, capacity);
  if (!bytes) return BUFFER_NO_MEMORY;
  self->bytes = bytes;
  self->capacity = capacity;
  return BUFFER_OK;
}

buffer_status buffer_append(buffer *self, const char *bytes, size_t size) {
  buffer_status status = reserve(self, size);
  if (status != BUFFER_OK || size == 0) return status;
  memcpy(self->bytes + self->size, bytes, size);
  self->size += size;
  return BUFFER_OK;
}

void buffer_clear(buffer *self) {
  free(self->bytes);
  *self = (buffer){.limit = self->limit};
}
