# The page is the same in every build, and Chromium is slow to start.
if(NOT AERD_SANITIZE)
  aerd_node_test(browser)
endif()
