#include <sched.h>
#include <signal.h>
#include <stdio.h>

#include "server/cli/commands.h"
#include "server/http/daemon.h"
#include "server/http/listener.h"
#include "server/routes/routes.h"

static size_t processor_count(void) {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
}

static exit_status serve_until(const service *shared, const sigset_t *stop_signals) {
  listener door;
  if (!listener_open(&door, shared->settings->host, shared->settings->port)) return STATUS_FAILED;
  http_daemon *http = http_start(shared, route_table, door.socket);
  if (!http) {
    fputs("aerd: cannot start the HTTP thread; check the limits on files and threads\n", stderr);
    return STATUS_FAILED;
  }
  /* Whoever asked for port 0 is waiting for this line. */
  printf("aerd %s listening on %s\n", AERD_VERSION, door.url);
  if (fflush(stdout) != 0) perror("aerd: cannot write to standard output");

  int received = 0;
  sigwait(stop_signals, &received);
  http_refuse_new(http);
  http_stop(http);
  return STATUS_DONE;
}

exit_status command_serve(const settings *options) {
  /* Blocked before any thread starts, so that only sigwait sees them. */
  sigset_t stop_signals;
  sigemptyset(&stop_signals);
  sigaddset(&stop_signals, SIGTERM);
  sigaddset(&stop_signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &stop_signals, NULL);
  signal(SIGPIPE, SIG_IGN);

  size_t workers = options->workers ? options->workers : processor_count();
  service shared = {.settings = options, .pool = pool_create(workers, options->queue)};
  if (!shared.pool) {
    fprintf(stderr, "aerd: cannot start %zu workers; lower --workers\n", workers);
    return STATUS_FAILED;
  }
  exit_status status = serve_until(&shared, &stop_signals);
  pool_free(shared.pool);
  return status;
}
