// Which cases a run has.
#pragma once

#include <optional>

#include "src/harness/check.hpp"

namespace propcheck {

constexpr std::uint64_t defaultCases = 10'000;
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
  /// The most nodes. Without it, each domain has its own sizes.
  std::optional<Nodes> size{};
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

/// The cases of a plan's shard, by their position in it. Any thread may ask for any that is ready.
/// Every other one comes from the domain's systematic cases, for as long as those last.
class Cases {
 public:
  Cases(const Check& check, const Plan& plan);

  std::uint64_t count() const { return count_; }
  CaseIndex indexOf(std::uint64_t position) const {
    return CaseIndex{(position * shard_.parts) + shard_.part - 1};
  }
  bool areEnumerated() const { return enumeration_ != nullptr; }
  /// An enumerated expression gets another context for each number of `redraws`.
  Case at(std::uint64_t position, std::size_t redraws = 0) const;

  bool areLearned() const { return learner_ != nullptr; }
  /// The cases below this position are ready. The rest depend on the answers to those.
  std::uint64_t ready() const { return std::min(count_, roundEnds_.back()); }
  /// Takes the reference's answer to a case of the present round. Threads must not share a position.
  void note(std::uint64_t position, std::optional<Digest> answer);
  /// Makes another round ready, once all of this one has been noted. No thread may ask meanwhile.
  void learn();

 private:
  void beginRound();

  const Domain& domain_;
  Nodes size_;
  bool hasOwnSizes_;
  Shard shard_;
  Seed stream_;
  std::unique_ptr<Enumeration> enumeration_;
  std::vector<Kept> systematic_;
  std::uint64_t count_ = 0;

  std::unique_ptr<Learner> learner_;
  std::vector<std::uint64_t> roundEnds_{std::numeric_limits<std::uint64_t>::max()};
  std::uint64_t roundBegin_ = 0;
  std::vector<std::optional<Digest>> answers_;
};

}  // namespace propcheck
