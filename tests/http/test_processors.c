#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "server/processors.h"
#include "support/process.h"

static void write_below(const char *root, const char *name, const char *text) {
  for (const char *slash = name; (slash = strchr(slash + 1, '/'));) {
    char folder[512];
    snprintf(folder, sizeof folder, "%s/%.*s", root, (int)(slash - name), name);
    mkdir(folder, 0700);
  }
  free(scratch_write(root, name, text));
}

#define GROUPS "sys/fs/cgroup/"

static void the_tightest_quota_counts(void **state) {
  (void)state;
  const struct {
    const char *membership, *const *files;
    size_t quota;
  } cases[] = {
      {"0::/\n", WORDS(GROUPS "cpu.max", "max 100000\n"), SIZE_MAX},
      {"0::/\n", WORDS(GROUPS "cpu.max", "150000 100000\n"), 2},
      {"0::/\n", WORDS(GROUPS "cpu.max", "10000 100000\n"), 1},
      {"0::/a/b\n",
       WORDS(GROUPS "a/b/cpu.max", "800000 100000", GROUPS "a/cpu.max", "150000 50000"), 3},
      {"5:cpuset:/x\n4:cpu,cpuacct:/docker/x\n",
       WORDS(GROUPS "cpu/cpu.cfs_quota_us", "400000\n", GROUPS "cpu/cpu.cfs_period_us", "100000\n"),
       4},
      {"4:cpu:/\n", WORDS(GROUPS "cpu/cpu.cfs_quota_us", "-1", GROUPS "cpu/cpu.cfs_period_us", "1"),
       SIZE_MAX},
      {"", WORDS(NULL), SIZE_MAX},
  };
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    char *root = scratch_create();
    write_below(root, "proc/self/cgroup", cases[i].membership);
    for (const char *const *file = cases[i].files; *file; file += 2)
      write_below(root, file[0], file[1]);
    assert_int_equal(processors_quota(root), cases[i].quota);
    scratch_remove(root);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_tightest_quota_counts)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
