// From a failure that a search saw to a counterexample that can be trusted.
#pragma once

#include "src/harness/confirm.hpp"
#include "src/harness/minimise.hpp"
#include "src/harness/search.hpp"

namespace propcheck {

struct Counterexample {
  Sample sample;
  std::vector<Detail> details;
  Symptom symptom{};
  Exhibit asFound{};
  /// What the same processes must be asked first.
  Sequence earlier{};
  /// Absent for a saved counterexample, which is run as it is.
  std::optional<Certificate> certificate{};
  /// Whether the same case passed when it was run again.
  bool flaky = false;
  std::string reproduce{};

  /// The earlier cases, and then this one.
  Sequence cases() const;
};

/// The failure, neither confirmed nor shrunk.
Counterexample asItIs(const Sample& sample, const Verdict& verdict);

/// Shrinks by asking `trials`. It gives nothing for a failure that is not wanted.
using Shrink =
    std::function<std::optional<Minimum>(const Check& trials, const Sample&, Symptom, const Watch&)>;

struct Finding {
  /// Absent if `Shrink` gave nothing.
  std::optional<Counterexample> counterexample;
  /// Whether it ever failed again.
  bool repeated = true;
};

/// Confirms the failure in fresh processes, with as many of the earlier cases as it needs, and shrinks it.
/// One that does not repeat is left as it is. Throws Unusable if the programs cannot confirm it.
Finding investigate(const Check& check, const Failure& failure, const Recall& earlier, const Shrink& shrink,
                    const Watch& watch);

/// Shrinks a failure that did not repeat, since smaller cases may show it by the same chance.
Counterexample shrinkByChance(const Check& check, Counterexample found, const Shrink& shrink,
                              const Watch& watch);

}  // namespace propcheck
