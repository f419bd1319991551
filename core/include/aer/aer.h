/* libaer: finds a source from readings of its effect, with bounds, and solves the forward problem.
 *
 * Settings and results go by the names of the HTTP API's fields (openapi.yaml), with a dot between
 * the parts: "model.mu". Any input is copied. A task belongs to one thread at a time, and tasks
 * share nothing. The first task turns GSL's error handler off for the whole process. */
#ifndef AER_AER_H
#define AER_AER_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct aer_task aer_task;

/* NULL without memory. The other functions accept that NULL, and a run then fails. */
aer_task *aer_task_create(void);
void aer_task_free(aer_task *task);

/* ---- Settings. The first wrong one makes every later run fail, so only runs need checking. ----
 */

/* The numbers of model, noise, prior and initial; output.points, tolerance and order; and as 0 or
 * 1, model.source_adds and bounds. The domain is model.from and model.to. */
void aer_task_set_number(aer_task *task, const char *name, double value);
/* method, noise.kind, noise.distribution, noise.outliers, source.expression, initial.expression;
 * and prior.shape, where each call adds a shape. */
void aer_task_set_text(aer_task *task, const char *name, const char *text);
/* times, output.x */
void aer_task_set_array(aer_task *task, const char *name, size_t n, const double *values);
/* source, initial, estimate */
void aer_task_set_table(aer_task *task, const char *name, size_t n, const double *x,
                        const double *y);
/* NaN is a missing reading, and `w` may be NULL. */
void aer_task_add_snapshot(aer_task *task, size_t n, const double *x, const double *u,
                           const double *w);
void aer_task_add_piece(aer_task *task, double from, double to, const char *shape);
void aer_task_add_reach(aer_task *task, double from, double to);

/* ---- Runs. Each returns 0, or else aer_task_error gives the cause and the remedy. ---- */

int aer_task_invert(aer_task *task);
int aer_task_forward(aer_task *task);
const char *aer_task_error(const aer_task *task);

/* ---- Results. They last until the next run, and an absent one is NULL or NaN. ---- */

/* Inverse: x, f, lower, upper, reaches.load, reaches.lower, reaches.upper; a bound may be infinite.
 * Forward: x, front.position, front.speed; and u and w, one time after another. `n` may be NULL. */
const double *aer_task_array(const aer_task *task, const char *name, size_t *n);
/* delta1, delta1_attained, confidence, layer.position; error_estimate, settled_at */
double aer_task_number(const aer_task *task, const char *name);
/* guarantee, method */
const char *aer_task_text(const aer_task *task, const char *name);
/* The code of a warning, or NULL past the last. `detail`, unless NULL, gets its words. */
const char *aer_task_warning(const aer_task *task, size_t index, const char **detail);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
