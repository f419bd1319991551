find_program(NODE_PROGRAM NAMES node nodejs REQUIRED)
add_test(NAME contract COMMAND ${NODE_PROGRAM} ${CMAKE_CURRENT_SOURCE_DIR}/contract.js
                               $<TARGET_FILE:aerd>)
set_tests_properties(contract PROPERTIES TIMEOUT 300)
