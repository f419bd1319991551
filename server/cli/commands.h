#ifndef SERVER_CLI_COMMANDS_H
#define SERVER_CLI_COMMANDS_H

#include "api/api.h"
#include "server/settings.h"

typedef enum { STATUS_DONE, STATUS_REFUSED, STATUS_USAGE, STATUS_FAILED } exit_status;

/* Serves until SIGTERM or SIGINT. */
exit_status command_serve(const settings *options);
/* Answers the request in options->file. */
exit_status command_file(const settings *options, api_operation operation);

#endif
