#ifndef API_JSON_COPY_H
#define API_JSON_COPY_H

#include "api/json/document.h"
#include "api/json/writer.h"

/* Writes a parsed member again, without the nulls inside it. An absent one writes nothing. */
void api_copy_member(api_buffer *out, const api_node *object, const char *name);

#endif
