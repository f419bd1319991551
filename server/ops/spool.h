/* Carries lines to standard error on a thread of its own, so that nobody else waits for it. */
#ifndef SERVER_OPS_SPOOL_H
#define SERVER_OPS_SPOOL_H

#include <stdbool.h>
#include <stddef.h>

/* Once in a process. */
bool spool_start(void);
void spool_stop(void);
/* Takes the whole line, or drops it if the spool is full. */
void spool_add(const char *line, size_t size);
/* For want of room, or because standard error refused them. */
size_t spool_dropped_lines(void);

#endif
