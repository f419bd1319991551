/* Bytes that live as long as the program. aerd_embed in CMakeLists.txt makes one from a file. */
#ifndef SERVER_ASSET_H
#define SERVER_ASSET_H

#include <stddef.h>

typedef struct {
  const char *content_type;
  const void *bytes;
  size_t size;
} asset;

extern const asset asset_openapi;

#endif
