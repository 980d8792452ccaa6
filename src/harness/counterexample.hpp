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
  Confirmation::Kind confirmed = Confirmation::Kind::steady;
  /// The constructors of the cases that held while it shrank.
  RuleSet accepted{};
  std::string reproduce{};
  /// If it is undecided, this is no counterexample after all.
  Outcome outcome = Outcome::checked;

  /// Whether the same case passed when it was run again.
  bool isFlaky() const { return confirmed >= Confirmation::Kind::flaky; }
  /// The earlier cases, and then this one.
  Sequence cases() const;
};

/// The failure, neither confirmed nor shrunk.
Counterexample asItIs(const Sample& sample, const Verdict& verdict);

struct Shrinker {
  /// Shrinks by asking `trials`. It gives nothing for a failure that is not wanted.
  std::function<std::optional<Minimum>(const Check& trials, const Counterexample&, const Watch&)> shrink;
  Watch watch;
};

/// Confirms the failure, with as many of the earlier cases as it needs, and shrinks it. One that is not
/// confirmed is left as it is. Gives nothing if the shrinker does. Throws Unusable.
std::optional<Counterexample> confirmAndShrink(const Check& check, const Failure& failure,
                                               const EarlierCases& earlier, const Shrinker& shrinker);

/// Shrinks a failure that did not repeat, since smaller cases may show it by the same chance.
Counterexample shrinkByChance(const Check& check, Counterexample found, const Shrinker& shrinker);

}  // namespace propcheck
