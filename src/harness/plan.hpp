// Which cases a run has.
#pragma once

#include <optional>

#include "harness/check.hpp"

namespace propcheck {

constexpr std::uint64_t defaultCases = 10'000;
constexpr Nodes defaultSize = 61;
/// For a check that asks other processes.
constexpr Seconds defaultShrinkTime{60};

/// Part `part` of `parts`, from 1: the cases whose index is `part - 1` modulo `parts`.
struct Shard {
  std::uint64_t part = 1;
  std::uint64_t parts = 1;
};

/// Which cases to run. Only the times can make two runs of one plan differ.
struct Plan {
  Seed seed{};
  std::uint64_t cases = defaultCases;
  std::optional<Seconds> time{};
  Nodes size = defaultSize;
  std::optional<Nodes> exhaustive{};
  Shard shard{};
  unsigned jobs = 1;
  /// The search goes on until it has so many distinct ones.
  std::uint64_t failures = 1;
  /// For each failure.
  std::optional<Seconds> shrinkTime{};
  /// Whether `jobs` bears on the result, as it does for a program that keeps state.
  bool jobsMatter = false;
};

/// Throws Error if the plan cannot be carried out for this check.
void requireFeasible(const Check& check, const Plan& plan);

/// The cases of a plan's shard, by their position in it. Any thread may ask for any.
class Cases {
 public:
  Cases(const Check& check, const Plan& plan);

  std::uint64_t count() const { return count_; }
  CaseIndex indexOf(std::uint64_t position) const {
    return CaseIndex{(position * shard_.parts) + shard_.part - 1};
  }
  Random randomFor(std::uint64_t position) const { return {stream_, indexOf(position)}; }
  /// The expression, if it is enumerated and not drawn; or else null.
  Term given(std::uint64_t position) const {
    return enumeration_ ? enumeration_->at(static_cast<std::uint64_t>(indexOf(position))) : Term();
  }
  Case at(std::uint64_t position) const;

 private:
  const Domain& domain_;
  Nodes size_;
  Shard shard_;
  Seed stream_;
  std::unique_ptr<Enumeration> enumeration_;
  std::uint64_t count_ = 0;
};

}  // namespace propcheck
