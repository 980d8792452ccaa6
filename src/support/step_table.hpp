// A machine's run as data, for a report to lay out. All its text is printable.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace propcheck {

using Row = std::vector<std::string>;

struct StepTable {
  struct Step {
    /// From 0. A long run has a gap in its middle.
    std::uint64_t number = 0;
    /// The instruction, and then the parts of the configuration.
    Row cells;
  };
  /// How many steps of a long run a page shows, at its start and at its end.
  static constexpr std::size_t firstOnPage = 200;
  static constexpr std::size_t lastOnPage = 50;

  Row headings;
  std::vector<Step> steps{};
  /// How it ends, unless it simply halts.
  std::string ending{};
  /// What the names in its cells stand for, a line for each.
  std::string legend{};
  /// Whether a step has the configuration before its instruction, and not after it.
  bool showsBefore = false;
};

}  // namespace propcheck
