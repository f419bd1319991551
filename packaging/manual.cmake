# Writes aerd.1.gz. Its usage and options are PROGRAM's own help, so they cannot drift apart.
execute_process(COMMAND ${PROGRAM} --help OUTPUT_VARIABLE HELP COMMAND_ERROR_IS_FATAL ANY)
string(REPLACE "-" "\\-" HELP "${HELP}")
configure_file(${CMAKE_CURRENT_LIST_DIR}/aerd.1.in aerd.1 @ONLY)
execute_process(COMMAND gzip -9nf aerd.1 COMMAND_ERROR_IS_FATAL ANY)
