// Checking your own pairs, memory models and compilers.
#pragma once

#include <propcheck/pair.hpp>

namespace propcheck {

struct Catalogue;
namespace detail {
struct Comparison;
}

/// The checks of some subjects. For a pair: its two specifications, monotonicity and the preorder.
/// For a memory model: Properties 1 to 7. For what `compare` gives: that one check.
class Suite {
 public:
  Suite();
  /// Throws Error if a subject lacks a part, or two have one name, if '-' is read as '_'.
  template <class... Subjects>
  explicit Suite(const Subjects&... subjects) : Suite() {
    (add(subjects), ...);
  }
  /// Everything that `propcheck list` shows.
  static Suite builtin();

  Suite& add(const Pair& pair);
  Suite& add(const MemoryModel& model);
  Suite& add(const detail::Comparison& comparison);
  /// Makes each test replay its check's saved counterexamples from that directory first.
  Suite& replaying(std::string directory);

  /// As SUBJECT/NAME.
  std::vector<std::string> ids() const;

  struct TestResult {
    bool passed;
    std::string report;
  };
  /// Runs one check as a test, with the settings of the PROPCHECK_ environment variables and RC_PARAMS.
  TestResult test(const std::string& id) const;

  /// The whole `propcheck` command line, over this suite: `return Suite(pair).main(argc, argv);`
  int main(int argc, const char* const* argv) const;

  /// The GoogleTest name of a check, as "suite.test".
  static std::string testName(const std::string& id);

 private:
  Catalogue& ownCatalogue();

  std::shared_ptr<const Catalogue> catalogue_;
  std::string regressions_;
};

}  // namespace propcheck
