add_library(api_support STATIC support/replies.c)
target_link_libraries(api_support PUBLIC aerd_api core_support)
aerd_tests(api api_support)
