// Checks as GoogleTest tests.
#pragma once

#include <gtest/gtest.h>

#include <iostream>
#include <propcheck/suite.hpp>

namespace propcheck {

namespace detail {

/// Two tests of one name could not be told apart, neither by a filter nor by ctest.
inline void requireNewTest(const std::string& name) {
  const testing::UnitTest& all = *testing::UnitTest::GetInstance();
  for (int i = 0; i < all.total_test_suite_count(); ++i) {
    const testing::TestSuite& tests = *all.GetTestSuite(i);
    for (int j = 0; j < tests.total_test_count(); ++j) {
      if (name == std::string(tests.name()) + "." + tests.GetTestInfo(j)->name())
        throw Error("two tests would be named " + name + "; rename one of their subjects");
    }
  }
}

}  // namespace detail

/// Registers one test for each check of the suite. Call it before RUN_ALL_TESTS.
/// Throws Error if a test's name is taken.
inline bool registerTests(const Suite& suite, const char* file = __builtin_FILE(),
                          int line = __builtin_LINE()) {
  class CheckTest : public testing::Test {
   public:
    CheckTest(Suite checks, std::string id) : suite_(std::move(checks)), id_(std::move(id)) {}
    void TestBody() override {
      const Suite::TestResult result = suite_.test(id_);
      ASSERT_TRUE(result.passed) << result.report;
      std::cout << result.report << '\n';
    }

   private:
    Suite suite_;
    std::string id_;
  };
  for (const std::string& id : suite.ids()) {
    const std::string name = Suite::testName(id);
    const std::size_t dot = name.find('.');
    detail::requireNewTest(name);
    testing::RegisterTest(name.substr(0, dot).c_str(), name.substr(dot + 1).c_str(), nullptr, nullptr, file,
                          line, [suite, id]() -> testing::Test* { return new CheckTest(suite, id); });
  }
  return true;
}

}  // namespace propcheck

#define PROPCHECK_JOIN_TOKENS(a, b) a##b
#define PROPCHECK_JOIN(a, b) PROPCHECK_JOIN_TOKENS(a, b)

/// At namespace scope: makes every check of these pairs, memory models and comparisons a test.
#define PROPCHECK_TESTS(...)                                                    \
  [[maybe_unused]] static const bool PROPCHECK_JOIN(propcheckTests, __LINE__) = \
      ::propcheck::registerTests(::propcheck::Suite(__VA_ARGS__))
