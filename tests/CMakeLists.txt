pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# Each test_NAME.c in the calling folder becomes the test PREFIX_NAME, linked to the other arguments.
function(aerd_tests prefix)
  file(GLOB files CONFIGURE_DEPENDS test_*.c)
  foreach(file ${files})
    get_filename_component(name ${file} NAME_WE)
    string(REGEX REPLACE "^test" ${prefix} name ${name})
    add_executable(${name} ${file})
    target_link_libraries(${name} PRIVATE PkgConfig::CMOCKA ${ARGN})
    add_test(NAME ${name} COMMAND ${name})
  endforeach()
endfunction()

# NAME.js in the calling folder, which finds the daemon in AERD.
function(aerd_node_test name)
  add_test(NAME ${name} COMMAND ${NODE_PROGRAM} ${CMAKE_CURRENT_SOURCE_DIR}/${name}.js)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT AERD=$<TARGET_FILE:aerd>)
endfunction()

add_subdirectory(core)
add_subdirectory(api)
add_subdirectory(http)
add_subdirectory(contract)
add_subdirectory(store)
add_subdirectory(replicas)
add_subdirectory(browser)
add_subdirectory(fuzz)
