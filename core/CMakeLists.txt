pkg_check_modules(GSL REQUIRED IMPORTED_TARGET gsl)
pkg_check_modules(MUPARSER REQUIRED IMPORTED_TARGET muparser)
find_library(GLPK_LIBRARY glpk REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c *.cpp)
add_library(aer_core STATIC ${sources})
target_include_directories(aer_core PUBLIC .)
target_link_libraries(aer_core PUBLIC PkgConfig::GSL PkgConfig::MUPARSER ${GLPK_LIBRARY}
                                      Threads::Threads m)
