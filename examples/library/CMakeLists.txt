cmake_minimum_required(VERSION 3.22)
project(invert LANGUAGES C)

# Within aerd's own build the target is there already.
if(NOT TARGET aer::aer)
  find_package(aer 0.1 REQUIRED)
endif()
add_executable(invert invert.c)
target_link_libraries(invert PRIVATE aer::aer)
