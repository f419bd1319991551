#include "numerics/lp.h"

#include <errno.h>
#include <float.h>
#include <glpk.h>
#include <setjmp.h>
#include <string.h>

enum { MOST_ROUNDS = 200, MOST_MILLISECONDS = 5000 };

/* Stands in for an infinite side of the box when only rounding leans on it. */
static const double FAR = 1e6;

/* Sparse, and indexed from 1 as GLPK wants. */
typedef struct {
  int count;
  int *column;
  double *weight;
  aer_range range;
  bool cut;
} lp_row;

/* GLPK sees the problem only inside `simplex`, so that one guard covers all of it, and so that it
 * can be loaded afresh after a failure. */
struct aer_lp {
  aer_job *job;
  glp_prob *problem;
  bool owns_environment, box_changed;
  size_t columns, rows, loaded_rows, capacity, cuts;
  lp_row *row;
  aer_range *box;
  double *x, *dual, *reduced, *objective;
  int *doomed;
  void (*generate)(aer_lp *lp, const double *x, void *context);
  void *context;
};

static void unload(void *object) {
  aer_lp *lp = object;
  if (lp->problem && !lp->owns_environment) glp_delete_prob(lp->problem);
  if (lp->owns_environment) glp_free_env();
  lp->problem = NULL;
  lp->owns_environment = false;
}

aer_lp *aer_lp_create(aer_job *job, const aer_range *box, size_t columns) {
  aer_lp *lp = AER_NEW(job, aer_lp, 1);
  *lp = (aer_lp){.job = job,
                 .columns = columns,
                 .box = aer_copy(job, box, columns, sizeof *box),
                 .x = AER_NEW(job, double, columns),
                 .reduced = AER_NEW(job, double, columns),
                 .objective = AER_NEW(job, double, columns)};
  aer_defer(job, unload, lp);
  return lp;
}

void aer_lp_close(aer_lp *lp) {
  if (lp) unload(lp);
}

size_t aer_lp_columns(const aer_lp *lp) { return lp->columns; }

void aer_lp_set_box(aer_lp *lp, size_t column, aer_range box) {
  lp->box[column] = box;
  lp->box_changed = true;
}

void aer_lp_generate_with(aer_lp *lp, void (*generate)(aer_lp *lp, const double *x, void *context),
                          void *context) {
  lp->generate = generate;
  lp->context = context;
}

static void grow(aer_lp *lp) {
  const size_t capacity = 2 * lp->capacity + 4 * lp->columns;
  lp_row *rows = AER_NEW(lp->job, lp_row, capacity);
  if (lp->capacity) memcpy(rows, lp->row, lp->capacity * sizeof *rows);
  lp->row = rows;
  lp->dual = AER_NEW(lp->job, double, capacity);
  lp->doomed = AER_NEW(lp->job, int, capacity + 1);
  lp->capacity = capacity;
}

static void add(aer_lp *lp, size_t first, size_t count, const double *weight, aer_range range,
                bool cut) {
  if (lp->rows == lp->capacity) grow(lp);
  lp_row *row = &lp->row[lp->rows++];
  /* A spare slot that held a cut still has its arrays. */
  if (!row->cut) {
    row->column = AER_NEW(lp->job, int, count + 1);
    row->weight = AER_NEW(lp->job, double, count + 1);
  }
  *row = (lp_row){0, row->column, row->weight, range, cut};
  for (size_t i = 0; i < count; i++) {
    if (weight[i] == 0) continue;
    /* Tiny weights upset the solver; the range takes up what they could contribute. */
    const double most = fabs(weight[i]) * aer_range_size(lp->box[first + i]);
    if (fabs(weight[i]) < 1e-10 && most < AER_LP_TOLERANCE / 100) {
      row->range = aer_range_widened(row->range, most);
    } else {
      row->column[++row->count] = (int)(first + i) + 1;
      row->weight[row->count] = weight[i];
    }
  }
}

void aer_lp_add_rows(aer_lp *lp, const aer_rows *rows) {
  for (size_t i = 0; i < rows->count; i++) {
    const aer_row *row = &rows->row[i];
    add(lp, row->first, row->count, row->weight, row->range, false);
  }
}

void aer_lp_cut(aer_lp *lp, const double *weight, double limit) {
  add(lp, 0, lp->columns, weight, (aer_range){-INFINITY, limit}, true);
  lp->cuts++;
}

/* Leaving a side open only enlarges the polytope, so a huge or NaN limit is left open. */
static int kind_of(aer_range range) {
  const bool low = fabs(range.low) < FAR, high = fabs(range.high) < FAR;
  if (low && high) return range.low < range.high ? GLP_DB : GLP_FX;
  if (low) return GLP_LO;
  return high ? GLP_UP : GLP_FR;
}

/* Each pivot costs in proportion to the rows, and few cuts stay active for long. */
static void drop_slack_cuts(aer_lp *lp) {
  int count = 0;
  size_t kept = 0;
  for (size_t i = 0; i < lp->rows; i++) {
    const lp_row row = lp->row[i];
    if (row.cut && i < lp->loaded_rows && glp_get_row_stat(lp->problem, (int)i + 1) == GLP_BS) {
      lp->doomed[++count] = (int)i + 1;
    } else {
      lp->row[i] = lp->row[kept];
      lp->row[kept++] = row;
    }
  }
  if (count) glp_del_rows(lp->problem, count, lp->doomed);
  lp->rows = kept;
  lp->loaded_rows -= (size_t)count;
  lp->cuts -= (size_t)count;
}

static void load(aer_lp *lp, bool new_objective) {
  if (!lp->problem) {
    lp->problem = glp_create_prob();
    glp_set_obj_dir(lp->problem, GLP_MAX);
    glp_add_cols(lp->problem, (int)lp->columns);
    lp->loaded_rows = 0;
    lp->box_changed = true;
  }
  if (new_objective && lp->cuts > 2 * lp->columns) drop_slack_cuts(lp);
  for (size_t j = 0; j < lp->columns; j++) {
    const aer_range box = lp->box[j];
    if (lp->box_changed) glp_set_col_bnds(lp->problem, (int)j + 1, kind_of(box), box.low, box.high);
    glp_set_obj_coef(lp->problem, (int)j + 1, lp->objective[j]);
  }
  lp->box_changed = false;
  for (; lp->loaded_rows < lp->rows; lp->loaded_rows++) {
    const lp_row *row = &lp->row[lp->loaded_rows];
    const int i = glp_add_rows(lp->problem, 1);
    glp_set_mat_row(lp->problem, i, row->count, row->column, row->weight);
    glp_set_row_bnds(lp->problem, i, kind_of(row->range), row->range.low, row->range.high);
  }
}

static int solve_loaded(aer_lp *lp, bool new_objective) {
  glp_smcp settings;
  glp_init_smcp(&settings);
  settings.msg_lev = GLP_MSG_OFF;
  /* A new objective keeps the basis primal feasible, and a new row keeps it dual feasible. */
  settings.meth = new_objective ? GLP_PRIMAL : GLP_DUALP;
  settings.tol_bnd = AER_LP_TOLERANCE / 100;
  settings.tol_dj = AER_LP_TOLERANCE / 100;
  settings.it_lim = 20 * (int)(lp->rows + lp->columns);
  settings.tm_lim = MOST_MILLISECONDS;
  if (glp_simplex(lp->problem, &settings) != 0) return GLP_UNDEF;
  for (size_t j = 0; j < lp->columns; j++) lp->x[j] = glp_get_col_prim(lp->problem, (int)j + 1);
  for (size_t i = 0; i < lp->rows; i++) lp->dual[i] = glp_get_row_dual(lp->problem, (int)i + 1);
  return glp_get_status(lp->problem);
}

static void escape(void *target) { longjmp(*(jmp_buf *)target, 1); }

static int swallow(void *unused, const char *text) {
  (void)unused;
  (void)text;
  return 1;
}

/* GLPK aborts the process on an internal error unless its hook jumps away. */
static int simplex(aer_lp *lp, bool new_objective) {
  jmp_buf target;
  if (!lp->problem) {
    const int state = glp_init_env();
    if (state > 1) aer_fail_memory(lp->job);
    lp->owns_environment = state == 0;
  }
  if (setjmp(target) != 0) {
    const bool no_memory = errno == ENOMEM;
    lp->owns_environment = true;
    unload(lp);
    if (no_memory) aer_fail_memory(lp->job);
    return GLP_UNDEF;
  }
  errno = 0;
  glp_term_hook(swallow, NULL);
  glp_error_hook(escape, &target);
  load(lp, new_objective);
  const int status = solve_loaded(lp, new_objective);
  glp_error_hook(NULL, NULL);
  glp_term_hook(NULL, NULL);
  return status;
}

/* For any multipliers y, c.x = y.(A x) + (c - A'y).x, and each term has a known largest value
 * (Neumaier and Shcherbina 2004). */
static double proven_bound(aer_lp *lp) {
  double sum = 0, size = 0;
  memcpy(lp->reduced, lp->objective, lp->columns * sizeof(double));
  for (size_t i = 0; i < lp->rows; i++) {
    const lp_row *row = &lp->row[i];
    const double y = lp->dual[i], most = aer_range_times(row->range, y).high;
    if (y == 0 || !isfinite(most)) continue;
    sum += most;
    size += fabs(most);
    for (int k = 1; k <= row->count; k++) {
      const int j = row->column[k] - 1;
      lp->reduced[j] -= y * row->weight[k];
      size += fabs(y * row->weight[k] * lp->x[j]);
    }
  }
  for (size_t j = 0; j < lp->columns; j++) {
    const double cost = lp->reduced[j];
    aer_range box = lp->box[j];
    if (fabs(cost) < 1e-11) box = aer_range_meet(box, (aer_range){lp->x[j] - FAR, lp->x[j] + FAR});
    const double most = aer_range_times(box, cost).high;
    sum += most;
    size += fabs(most);
  }
  return isnan(sum + size) ? INFINITY : sum + 16 * DBL_EPSILON * size;
}

static aer_lp_result maximise(aer_lp *lp) {
  aer_lp_result result = {.bound = INFINITY};
  bool retried = false;
  for (int round = 0; round < MOST_ROUNDS; round++) {
    aer_checkpoint(lp->job);
    const int status = simplex(lp, round == 0);
    if (status == GLP_UNBND) break;
    if (status != GLP_OPT) {
      /* A worn basis is the usual cause, so only a fresh start is believed. */
      unload(lp);
      result.empty = retried && status == GLP_NOFEAS;
      if (retried) break;
      retried = true;
      continue;
    }
    result.bound = aer_min(result.bound, proven_bound(lp));
    const size_t before = lp->rows;
    if (lp->generate) lp->generate(lp, lp->x, lp->context);
    if (lp->rows == before) {
      result.x = lp->x;
      break;
    }
  }
  return result;
}

aer_lp_result aer_lp_maximise(aer_lp *lp, const double *objective) {
  memcpy(lp->objective, objective, lp->columns * sizeof *objective);
  return maximise(lp);
}

aer_lp_result aer_lp_any_point(aer_lp *lp) {
  memset(lp->objective, 0, lp->columns * sizeof(double));
  return maximise(lp);
}

/* Neighbouring objectives share most of their basis, hence all upper bounds, then all lower. */
void aer_lp_ranges(aer_lp *lp, size_t stride, size_t count, aer_range *ranges) {
  aer_range *seen = AER_NEW(lp->job, aer_range, count);
  for (size_t i = 0; i < count; i++) {
    ranges[i] = lp->box[i * stride];
    seen[i] = (aer_range){INFINITY, -INFINITY};
  }
  for (size_t step = 0; step < 2 * count; step++) {
    const bool upper = step < count;
    const size_t i = upper ? step : 2 * count - 1 - step;
    /* An earlier point may have reached the box already. */
    if (upper ? seen[i].high >= ranges[i].high - 1e-12 : seen[i].low <= ranges[i].low + 1e-12)
      continue;
    memset(lp->objective, 0, lp->columns * sizeof(double));
    lp->objective[i * stride] = upper ? 1 : -1;
    const aer_lp_result result = maximise(lp);
    if (upper)
      ranges[i].high = aer_min(ranges[i].high, result.bound);
    else
      ranges[i].low = aer_max(ranges[i].low, -result.bound);
    for (size_t k = 0; result.x && k < count; k++)
      seen[k] = (aer_range){aer_min(seen[k].low, result.x[k * stride]),
                            aer_max(seen[k].high, result.x[k * stride])};
  }
}
