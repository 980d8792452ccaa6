// Running a check's cases, on any number of threads, until enough of them have failed.
#pragma once

#include "harness/plan.hpp"

namespace propcheck {

/// What the cases up to the end of a search exercised.
struct Tally {
  std::uint64_t cases = 0;
  std::uint64_t nodes = 0;
  /// The number of expressions of 1, 2 to 3, 4 to 7, ... nodes.
  std::array<std::uint64_t, 16> sizes{};
  Nodes largest = 0;
  std::array<std::uint64_t, outcomeNames.size()> outcomes{};
  RuleSet fired;
  ReferenceLog reference;

  std::uint64_t operator[](Outcome outcome) const { return outcomes[static_cast<std::size_t>(outcome)]; }
  std::uint64_t vacuous() const;
  /// Whether the reference has failed on every case, and on so many that going on would be a waste.
  bool hopeless() const;
  void count(Outcome outcome, Nodes size);
  void add(const Tally& other);
};

struct Failure {
  CaseIndex index;
  Sample sample;
  Verdict verdict;
};

struct Found {
  Tally tally;
  /// The one at which the search ended.
  std::optional<Failure> failure;
  /// Whether time or an interrupt ended the search before its cases did.
  bool cutShort = false;
};

/// Called about ten times a second with the number of cases so far.
using Progress = std::function<void(std::uint64_t cases)>;

/// What a search is told of a failure. Only the time spent on a known one counts against its plan.
enum class Reaction : std::uint8_t { stop, isNew, isKnown };
using React = std::function<Reaction(const Failure&, std::uint64_t casesSoFar)>;

/// Failures come in the order of their indices, however many threads look. By default the first one ends it.
Found search(const Check& check, const Plan& plan, const Progress& progress = {}, const React& react = {});

}  // namespace propcheck
