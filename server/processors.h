#ifndef SERVER_PROCESSORS_H
#define SERVER_PROCESSORS_H

#include <stddef.h>

/* Those that this process may run on, or its control group's quota if that is less. */
size_t processors_usable(void);
/* The tightest quota on the way from the process's group up to the top, in processors and rounded
 * up; SIZE_MAX without one. `root` is "", or a folder that stands in for /. */
size_t processors_quota(const char *root);

#endif
