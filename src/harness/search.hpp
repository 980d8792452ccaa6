// Running a check's cases, on any number of threads, until the first failure.
#pragma once

#include <chrono>
#include <optional>

#include "harness/check.hpp"

namespace propcheck {

using Seconds = std::chrono::duration<double>;

constexpr std::uint64_t defaultCases = 10'000;
constexpr Nodes defaultSize = 61;

/// Part `part` of `parts`, from 1: the cases whose index is `part - 1` modulo `parts`.
struct Shard {
  std::uint64_t part = 1;
  std::uint64_t parts = 1;
};

/// Which cases to run. Only `time` can make two runs of one plan differ.
struct Plan {
  Seed seed{};
  std::uint64_t cases = defaultCases;
  std::optional<Seconds> time{};
  Nodes size = defaultSize;
  std::optional<Nodes> exhaustive{};
  Shard shard{};
  unsigned jobs = 1;
};

/// What the cases up to and including the first failure exercised.
struct Tally {
  std::uint64_t cases = 0;
  std::uint64_t nodes = 0;
  /// The number of expressions of 1, 2 to 3, 4 to 7, ... nodes.
  std::array<std::uint64_t, 16> sizes{};
  Nodes largest = 0;
  std::array<std::uint64_t, outcomeNames.size()> outcomes{};
  RuleSet fired;

  std::uint64_t vacuous() const;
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
  std::optional<Failure> failure;
  /// Whether time or an interrupt ended the search before its cases did.
  bool cutShort = false;
};

/// Called about ten times a second with the number of cases so far.
using Progress = std::function<void(std::uint64_t cases)>;

/// Throws Error if the plan cannot be carried out for this check.
void requireFeasible(const Check& check, const Plan& plan);
/// The failure is that of the lowest failing index, however many threads look.
Found search(const Check& check, const Plan& plan, const Progress& progress = {});

}  // namespace propcheck
