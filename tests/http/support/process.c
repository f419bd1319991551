#include "support/process.h"

#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "gate/gate.h"

enum { MOST_WORDS = 1024 };

void check_contains(const char *text, const char *part, const char *file, int line) {
  if (text && strstr(text, part)) return;
  print_error("\"%s\" is not in \"%.2000s\"\n", part, text ? text : "(nothing)");
  _fail(file, line);
}

/* Appends the words that do not start with `without`, and returns the new count. */
static size_t append(const char **list, size_t count, const char *const *words,
                     const char *without) {
  for (; words && *words; words++) {
    assert_true(count + 1 < MOST_WORDS);
    if (!without || strncmp(*words, without, strlen(without)) != 0) list[count++] = *words;
  }
  return count;
}

pid_t process_start(const launch *how) {
  const char *arguments[MOST_WORDS] = {how->program}, *environment[MOST_WORDS] = {NULL};
  append(arguments, 1, how->arguments, NULL);
  append(environment, append(environment, 0, how->environment, NULL), (const char **)environ,
         "AERD_");
  pid_t child = fork();
  assert_true(child >= 0);
  if (child > 0) return child;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  alarm(PATIENCE_SECONDS);
  if (how->input) dup2(how->input, STDIN_FILENO);
  if (how->output) dup2(how->output, STDOUT_FILENO);
  if (how->errors) dup2(how->errors, STDERR_FILENO);
  if (how->gate) dup2(how->gate, GATE_SOCKET);
  execve(how->program, (char **)arguments, (char **)environment);
  _exit(127);
}

int process_wait(pid_t child) {
  int status = 0;
  assert_int_equal(waitpid(child, &status, 0), child);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

bool process_has_ended(pid_t child) {
  siginfo_t ended = {0};
  waitid(P_PID, (id_t)child, &ended, WEXITED | WNOHANG | WNOWAIT);
  return ended.si_pid != 0;
}

char *read_descriptor(int file) {
  struct stat facts;
  assert_int_equal(fstat(file, &facts), 0);
  char *text = calloc((size_t)facts.st_size + 1, 1);
  assert_non_null(text);
  assert_int_equal(pread(file, text, (size_t)facts.st_size, 0), facts.st_size);
  return text;
}

static char *read_and_close(int file) {
  char *text = read_descriptor(file);
  close(file);
  return text;
}

char *read_file(const char *path) { return read_and_close(open(path, O_RDONLY | O_CLOEXEC)); }

outcome run_program(const char *program, const char *const *arguments, const char *input,
                    const char *const *environment) {
  launch how = {.program = program,
                .arguments = arguments,
                .environment = environment,
                .input = memfd_create("input", MFD_CLOEXEC),
                .output = memfd_create("output", MFD_CLOEXEC),
                .errors = memfd_create("errors", MFD_CLOEXEC)};
  if (input) assert_int_equal(pwrite(how.input, input, strlen(input), 0), strlen(input));
  int status = process_wait(process_start(&how));
  close(how.input);
  return (outcome){status, read_and_close(how.output), read_and_close(how.errors)};
}

outcome run_aerd(const char *const *arguments, const char *input, const char *const *environment) {
  return run_program(AERD_PROGRAM, arguments, input, environment);
}

void outcome_free(outcome *self) {
  free(self->output);
  free(self->errors);
}

char *scratch_create(void) {
  const char *parent = getenv("TMPDIR");
  char *folder = NULL;
  assert_true(asprintf(&folder, "%s/aerd-test-XXXXXX", parent ? parent : P_tmpdir) > 0);
  assert_non_null(mkdtemp(folder));
  return folder;
}

char *scratch_write(const char *folder, const char *name, const char *text) {
  char *path = NULL;
  assert_true(asprintf(&path, "%s/%s", folder, name) > 0);
  int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
  assert_int_equal(write(file, text, strlen(text)), strlen(text));
  close(file);
  return path;
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
  (void)facts, (void)kind, (void)place;
  return remove(path);
}

void scratch_remove(char *folder) {
  assert_int_equal(nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS), 0);
  free(folder);
}
