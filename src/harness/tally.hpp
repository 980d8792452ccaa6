// What the cases up to the end of a search exercised.
#pragma once

#include "src/harness/verdict.hpp"

namespace propcheck {

struct Tally {
  std::uint64_t cases = 0;
  std::uint64_t nodes = 0;
  /// The number of expressions of 1, 2 to 3, 4 to 7, ... nodes.
  std::array<std::uint64_t, 16> sizes{};
  Nodes largest = 0;
  std::array<std::uint64_t, outcomeNames.size()> outcomes{};
  RuleSet fired;
  Answers answers;

  std::uint64_t operator[](Outcome outcome) const { return outcomes[static_cast<std::size_t>(outcome)]; }
  std::uint64_t vacuous() const;
  /// Whether the reference has failed on every case, and on so many that going on would be a waste.
  bool hopeless() const;
  void count(Outcome outcome, Nodes size);
  void add(const Tally& other);
};

}  // namespace propcheck
