/* Finds the load that enters a stream. Build: cc invert.c $(pkg-config --cflags --libs aer) */
#include <aer/aer.h>
#include <stdio.h>

int main(void) {
  /* Metres and mg/L, in water that flows at 0.5 m/s. */
  const double x[] = {0, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1000};
  const double u[] = {2.00, 2.01, 2.04, 2.15, 2.31, 2.50, 2.70, 2.84, 2.96, 2.99, 3.00};

  aer_task *task = aer_task_create();
  aer_task_set_number(task, "model.mu", 0.1);
  aer_task_set_number(task, "model.k", 0);
  aer_task_set_number(task, "model.drift", 0.5);
  aer_task_set_number(task, "model.source_adds", 1);
  aer_task_set_number(task, "noise.level", 0.02);
  aer_task_set_text(task, "noise.kind", "absolute");
  aer_task_set_number(task, "prior.max_curvature", 1e-7);
  aer_task_add_snapshot(task, sizeof x / sizeof *x, x, u, NULL);
  aer_task_add_reach(task, 250, 750);

  const int failed = aer_task_invert(task);
  if (failed)
    fprintf(stderr, "%s\n", aer_task_error(task));
  else
    printf("load %.2f, from %.2f to %.2f (%s)\n", aer_task_array(task, "reaches.load", NULL)[0],
           aer_task_array(task, "reaches.lower", NULL)[0],
           aer_task_array(task, "reaches.upper", NULL)[0], aer_task_text(task, "guarantee"));
  const char *detail = NULL;
  for (size_t i = 0; aer_task_warning(task, i, &detail); i++) fprintf(stderr, "%s\n", detail);
  aer_task_free(task);
  return failed ? 1 : 0;
}
