#ifndef AER_NUMERICS_SORT_H
#define AER_NUMERICS_SORT_H

#include "base/job.h"

enum { AER_LARGEST_SORTED = 128 };

/* As qsort, for structs whose first member is a finite double that `compare` orders by first. It
 * sorts in place, and heeds the deadline. */
void aer_sort_by_position(aer_job *job, void *items, size_t n, size_t size,
                          int (*compare)(const void *, const void *));

#endif
