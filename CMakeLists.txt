cmake_minimum_required(VERSION 3.22)
project(aerd VERSION 0.1.0 LANGUAGES C CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

option(BUILD_TESTING "Build the tests" ON)
option(AERD_REQUIRE_TESTS "Fail, rather than skip tests, when one of their tools is missing" OFF)
option(AERD_WERROR "Treat warnings as errors" OFF)
set(AERD_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wvla
                    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>"
                    "$<$<BOOL:${AERD_WERROR}>:-Werror>" -fno-math-errno)
if(AERD_SANITIZE)
  add_compile_definitions(AER_SANITIZE)
  add_compile_options(-fsanitize=${AERD_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${AERD_SANITIZE})
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(core)
add_subdirectory(api)
add_subdirectory(server)

# Says that some tests cannot be built here.
function(aerd_skip_tests reason)
  if(AERD_REQUIRE_TESTS)
    message(FATAL_ERROR "Tests cannot be built: ${reason}. Run scripts/install-deps test.")
  endif()
  message(STATUS "Skipping tests: ${reason}. scripts/test installs what they need.")
endfunction()

if(BUILD_TESTING)
  pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
  pkg_check_modules(CURL IMPORTED_TARGET libcurl)
  if(CMOCKA_FOUND AND CURL_FOUND)
    enable_testing()
    add_subdirectory(tests)
  else()
    aerd_skip_tests("cmocka or libcurl is missing")
  endif()
endif()
