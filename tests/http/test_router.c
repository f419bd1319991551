#include "server/http/router.h"
#include "support/process.h"

static const route table[] = {
    {"GET", .pattern = "/sites"},
    {"GET", .pattern = "/sites/{name}"},
    {"PUT", .pattern = "/sites/{name}"},
    {"GET", .pattern = "/sites/{name}/measurements/{time}"},
    {0},
};

static void matches_whole_segments(void **state) {
  (void)state;
  assert_ptr_equal(router_find(table, "HEAD", "/sites"), &table[0]);
  assert_ptr_equal(router_find(table, "PUT", "/sites/weir"), &table[2]);
  assert_ptr_equal(router_find(table, "GET", "/sites/weir/measurements/7"), &table[3]);
  for (const char *const *path =
           WORDS("", "/site", "/sitesx", "/sites/", "/sites/weir/", "/sites//measurements/7");
       *path; path++)
    assert_null(router_find(table, "GET", *path));
}

static void lists_the_methods_of_a_path(void **state) {
  (void)state;
  char methods[64];
  assert_true(router_allowed(table, "/sites/weir", methods, sizeof methods));
  assert_string_equal(methods, "GET, HEAD, PUT");
  assert_false(router_allowed(table, "/other", methods, sizeof methods));
}

static void copies_parameters(void **state) {
  (void)state;
  const char *path = "/sites/weir/measurements/7";
  char value[5];
  assert_true(router_parameter(&table[3], path, "name", value, sizeof value));
  assert_string_equal(value, "weir");
  assert_true(router_parameter(&table[3], path, "time", value, sizeof value));
  assert_string_equal(value, "7");
  assert_false(router_parameter(&table[3], path, "name", value, 4));
  assert_false(router_parameter(&table[3], path, "nam", value, sizeof value));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(matches_whole_segments),
      cmocka_unit_test(lists_the_methods_of_a_path),
      cmocka_unit_test(copies_parameters),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
