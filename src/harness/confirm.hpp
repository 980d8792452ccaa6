// Judging cases in fresh processes, where nothing that came before can be to blame.
#pragma once

#include "src/harness/check.hpp"

namespace propcheck {

/// Cases for one cohort, in order. A case that is repeated is the same pointer again.
using Sequence = std::vector<std::shared_ptr<const Sample>>;

inline Sequence alone(const Sample& sample) { return {std::make_shared<const Sample>(sample)}; }

/// Calls `visit(sample, times)` for each stretch of one case.
void forEachStretch(const Sequence& cases, const std::function<void(const Sample&, std::size_t)>& visit);

struct Fresh {
  /// Of the first case that failed, or else of the last.
  Verdict verdict;
  /// The number of cases up to that one.
  std::size_t length = 0;
  /// What else the programs did when they ended.
  std::vector<Detail> warnings{};
  /// Whether it failed each time that the same processes were asked it.
  bool repeats = false;
};

/// Judges the cases in a cohort of their own, up to the first failure, which is asked `again` times more.
Fresh judgeAfresh(const Check& check, const Sequence& cases, Observer& observer, std::size_t again = 0);

struct Confirmation {
  /// Absent if the failure did not repeat.
  std::optional<Verdict> failure{};
  /// Whether it passed now and then.
  bool flaky = false;
  /// Whether it shows only in processes that are asked nothing else.
  bool needsFresh = false;
};

/// Tries for a failure of the last case with that symptom. One with another must show twice.
Confirmation confirm(const Check& check, const Sequence& cases, Symptom symptom);

}  // namespace propcheck
