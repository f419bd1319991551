/* The forward problem, in the caller's units. */
#ifndef AER_FORWARD_FORWARD_H
#define AER_FORWARD_FORWARD_H

#include "model/model.h"

/* Exactly one of the two. The table's x must increase and cover the domain. */
typedef struct {
  const char *expression;
  aer_table table;
} aer_source;

/* The kind follows from what is given: `front` alone is the formed solution with its front there;
 * `front` and `width` is tanh((x - front) / width) between the end values; or `expression`; or
 * `table`. */
typedef struct {
  double front, width;
  const char *expression;
  aer_table table;
} aer_initial;

typedef enum { AER_FORWARD_AUTO, AER_FORWARD_CLASSIC } aer_forward_method;

typedef struct {
  aer_model model;
  aer_source source;
  aer_initial initial;
  const double *times; /* any order, none negative */
  size_t time_count;
  aer_forward_method method;
  double tolerance; /* the largest error in u, relative to the largest |u| */
  aer_grid grid;
} aer_forward_problem;

/* The front at one time; `left` and `right` are the layer's edges. All NaN if there is none. */
typedef struct {
  double position, speed, left, right;
} aer_front;

/* The solution at one time. */
typedef struct {
  const double *u, *w; /* on the grid, always finite */
  aer_front front;
  aer_forward_method method; /* never auto */
  int order;
  double error_estimate; /* in the sense of `tolerance`; NaN if the method has none */
} aer_profile;

enum {
  AER_OPPOSITE_ENDS,
  AER_SOURCE_SMALL,
  AER_FRONT_INSIDE,
  AER_LAYER_FORMED,
  AER_ASSUMPTION_COUNT
};

typedef struct {
  const char *id, *detail;
  bool holds;
  double margin; /* a pure number, at most 1 and positive if it holds; NaN if it cannot be judged */
  double x, t;   /* where and when it breaks; NaN if it holds or that does not apply */
} aer_assumption;

typedef struct {
  size_t points;
  const double *x;
  size_t time_count;
  const aer_profile *profiles; /* one for each of the problem's times, in their order */
  aer_forward_method method;   /* the costliest that any time needed; never auto */
  int order;                   /* the highest that any time used */
  double error_estimate;       /* the largest of the profiles'; NaN if any has none */
  double settled_at;           /* when an unformed start is forgotten; NaN if not known */
  aer_assumption assumptions[AER_ASSUMPTION_COUNT];
} aer_forward_result;

/* Nothing given, the method auto, tolerance 1e-4, 101 points. The domain defaults to [0, 1]. */
aer_forward_problem aer_forward_defaults(void);
/* Checks everything, then solves. The result lives in the job, as do the warnings. */
aer_forward_result aer_forward(aer_job *job, const aer_forward_problem *problem);

#endif
