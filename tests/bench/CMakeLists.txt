find_library(CVODE_LIBRARY sundials_cvode REQUIRED)
add_executable(cvode cvode.c)
target_link_libraries(cvode PRIVATE ${CVODE_LIBRARY} m)
