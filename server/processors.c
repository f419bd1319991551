#include "server/processors.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The first two numbers of a file; 0 for what is absent or a word. */
static void read_numbers(const char *folder, const char *name, double numbers[2]) {
  char path[2 * PATH_MAX], line[64] = "", *end = NULL;
  snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE *file = fopen(path, "re");
  if (file && !fgets(line, sizeof line, file)) line[0] = '\0';
  if (file) fclose(file);
  numbers[0] = strtod(line, &end);
  numbers[1] = strtod(end, NULL);
}

static double quota_in(const char *folder) {
  double quota[2], period[2];
  read_numbers(folder, "cpu.max", quota);
  if (quota[0] > 0 && quota[1] > 0) return quota[0] / quota[1];
  read_numbers(folder, "cpu.cfs_quota_us", quota);
  read_numbers(folder, "cpu.cfs_period_us", period);
  return quota[0] > 0 && period[0] > 0 ? quota[0] / period[0] : INFINITY;
}

/* A line of /proc/self/cgroup is 0::GROUP in version 2, and N:cpu,cpuacct:GROUP in version 1. A
 * container may see its own group as the top, so missing folders are passed over. */
static double quota_of(const char *root, char *line) {
  strsep(&line, ":");
  const char *controllers = strsep(&line, ":");
  if (!line || (*controllers && !strstr(controllers, "cpu")) || strstr(controllers, "cpuset"))
    return INFINITY;
  line[strcspn(line, "\n")] = '\0';
  double least = INFINITY;
  for (char *end = line + strlen(line); end; end = strrchr(line, '/')) {
    char folder[PATH_MAX];
    *end = '\0';
    snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s%s", root, *controllers ? "/cpu" : "", line);
    least = fmin(least, quota_in(folder));
  }
  return least;
}

size_t processors_quota(const char *root) {
  char line[PATH_MAX / 2];
  snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
  FILE *groups = fopen(line, "re");
  double least = INFINITY;
  while (groups && fgets(line, sizeof line, groups)) least = fmin(least, quota_of(root, line));
  if (groups) fclose(groups);
  return least < INT_MAX ? (size_t)ceil(least) : SIZE_MAX;
}

size_t processors_usable(void) {
  cpu_set_t allowed;
  const size_t count =
      sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
  const size_t quota = processors_quota("");
  return quota < count ? quota : count;
}
