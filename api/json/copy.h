#ifndef API_JSON_COPY_H
#define API_JSON_COPY_H

#include "api/json/document.h"
#include "api/json/writer.h"

/* Writes a parsed value again, without the members that are null. An absent one writes nothing. */
void api_copy_node(api_buffer *out, const char *key, const api_node *node);
/* The same for the member `name`, under that name. */
void api_copy_member(api_buffer *out, const api_node *object, const char *name);

#endif
