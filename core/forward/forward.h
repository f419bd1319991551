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

/* In order of cost. */
typedef enum {
  AER_FORWARD_AUTO,
  AER_FORWARD_CLASSIC,
  AER_FORWARD_ASYMPTOTIC,
  AER_FORWARD_NUMERICAL
} aer_forward_method;

enum { AER_NO_ORDER = -1, AER_HIGHEST_ORDER = 6 };

typedef struct {
  aer_model model;
  aer_source source;
  aer_initial initial;
  const double *times; /* any order, none negative */
  size_t time_count;
  aer_forward_method method;
  double tolerance; /* the largest error in u, relative to the largest |u| */
  /* AER_NO_ORDER stops where the terms stop shrinking. Any other needs the method asymptotic, or
   * auto, which it then turns into asymptotic. */
  int order;
  bool terms, compare;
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
  int order;                 /* AER_NO_ORDER if numerical */
  double error_estimate;     /* in the sense of `tolerance`; NaN if the method has none */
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

/* The first two terms of the series in the caller's mu: each branch is phi + mu u1, and the front
 * is at x0 + mu x1. */
typedef struct {
  const double *phi_left, *phi_right; /* on the grid */
  const double *u1_left, *u1_right;   /* on the grid */
  const double *x0, *x1;              /* for each time; x1 is 0 once x0 has reached an end */
} aer_first_terms;

/* Errors against the numerical solution, over the whole domain and not only the output grid. */
typedef struct {
  double l2;  /* relative to the L2 norm of u */
  double max; /* relative to the largest |u| */
} aer_errors;

/* The asymptotic solution (the classic one under that method) against the numerical one. */
typedef struct {
  int order;
  aer_errors solution;
  aer_errors regular; /* the branches alone, which jump at the front */
  /* C: the largest error in u over mu^(order + 1), in the caller's units; NaN if out of range. */
  double constant;
} aer_comparison;

typedef struct {
  size_t points;
  const double *x;
  size_t time_count;
  const aer_profile *profiles; /* one for each of the problem's times, in their order */
  aer_forward_method method;   /* the costliest that any time needed; never auto */
  int order;             /* the highest that any time used; AER_NO_ORDER if all are numerical */
  double error_estimate; /* the largest of the profiles'; NaN if any has none */
  double settled_at;     /* when an unformed start is forgotten; NaN if not known */
  aer_assumption assumptions[AER_ASSUMPTION_COUNT];
  /* Each is NULL unless asked for, and also, with a warning, if there is no asymptotic solution. */
  const aer_first_terms *terms;
  const aer_comparison *comparisons; /* one for each time */
  /* With comparisons: all times as one space-time sample, each with the same weight. */
  aer_comparison overall;
} aer_forward_result;

/* Nothing given, the method auto, no order, tolerance 1e-4, 101 points, the domain [0, 1]. */
aer_forward_problem aer_forward_defaults(void);
/* Checks everything, then solves. The result lives in the job, as do the warnings. */
aer_forward_result aer_forward(aer_job *job, const aer_forward_problem *problem);

#endif
