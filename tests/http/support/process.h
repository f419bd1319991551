/* Child processes and files for tests. Any trouble fails the running test. */
#ifndef TESTS_HTTP_SUPPORT_PROCESS_H
#define TESTS_HTTP_SUPPORT_PROCESS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include <cmocka.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define assert_contains(text, part) check_contains((text), (part), __FILE__, __LINE__)
void check_contains(const char *text, const char *part, const char *file, int line);

/* No test waits longer than this for anything: it only turns a hang into a failure. */
enum { PATIENCE_SECONDS = 120 };

typedef struct {
  const char *program;
  const char *const *arguments;    /* NULL-terminated */
  const char *const *environment;  /* NAME=value, or NULL; inherited AERD_ variables are dropped */
  int input, output, errors, gate; /* descriptors; 0 leaves one as it is */
} launch;

/* The child dies with the test program. */
pid_t process_start(const launch *how);
/* The exit status, or 128 plus the signal. */
int process_wait(pid_t child);
bool process_has_ended(pid_t child);

typedef struct {
  int status;
  char *output, *errors;
} outcome;

/* Runs it to its end. `input` and `environment` may be NULL. */
outcome run_program(const char *program, const char *const *arguments, const char *input,
                    const char *const *environment);
outcome run_aerd(const char *const *arguments, const char *input, const char *const *environment);
void outcome_free(outcome *self);

/* The whole file, NUL-terminated, from malloc. */
char *read_file(const char *path);
char *read_descriptor(int file);

/* A new temporary folder. scratch_remove deletes it with its contents, and frees the name. */
char *scratch_create(void);
void scratch_remove(char *folder);
/* The new file's path, from malloc. */
char *scratch_write(const char *folder, const char *name, const char *text);

#endif
