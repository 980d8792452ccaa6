// Asking a check about cases while shrinking.
#pragma once

#include <unordered_set>

#include "harness/check.hpp"

namespace propcheck {

/// Thrown once the check's `Effort::runs` are spent.
struct OutOfEffort {};

class Trials {
 public:
  explicit Trials(const Check& check) : check_(check) {}

  /// The position of the first case that fails, with that symptom if one is wanted.
  /// Throws Interrupted and OutOfEffort.
  std::optional<std::size_t> firstFailing(std::span<const Case> cases, std::optional<Symptom> wanted);

  /// Of the latest failure.
  Symptom lastSymptom() const { return lastSymptom_; }
  std::uint64_t tried() const { return tried_; }
  /// Whether trials are cheap enough for a search that may well bring nothing.
  bool canAffordMore() const { return !sawHang_ && observer_.runs < check_.effort.runs / 6; }

 private:
  std::optional<std::size_t> firstInBatch(std::span<const Case> cases, std::optional<Symptom> wanted);
  bool isWanted(const Verdict& verdict, std::optional<Symptom> wanted);

  const Check& check_;
  Observer observer_{.shrinking = true};
  /// Digests of the cases that have held. Only for batches, whose cases are dear.
  std::unordered_set<std::uint64_t> held_;
  std::uint64_t tried_ = 0;
  Symptom lastSymptom_{};
  bool sawHang_ = false;
};

}  // namespace propcheck
