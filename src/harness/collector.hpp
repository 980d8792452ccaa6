// Turns the failures of a search into distinct counterexamples.
#pragma once

#include "src/harness/engine.hpp"
#include "src/harness/triage.hpp"

namespace propcheck {

class Collector : public FailureHandler {
 public:
  Collector(const Check& check, const Plan& plan, const CommandFor& command, const Listener& listener);

  bool isWorthExamining(const Failure& failure, const Tally& soFar) const override;
  Reaction examine(const Failure& failure, const EarlierCases& earlier, const Tally& soFar) override;
  bool hasCounterexample() const override { return !result_.counterexamples.empty(); }

  /// The failures that were not confirmed, if no other was. One hang is none: any machine stalls now and
  /// then.
  std::span<const Counterexample> onlyUnconfirmed() const;
  CaseIndex lastUnconfirmed() const { return lastUnconfirmed_; }
  /// With its counterexamples and warnings. A failure that did not repeat is a counterexample only if there
  /// is no other.
  Result conclude();

 private:
  Reaction examineFirst(const Failure& failure, const EarlierCases& earlier);
  Reaction examineAnother(const Failure& failure, const EarlierCases& earlier);
  Reaction keep(const Failure& failure, Counterexample found);
  Shrinker minimising() const;
  Watch watch() const;
  void announce(const std::string& text) const;
  std::string commandFor(const Failure& failure, const Counterexample& found) const;

  const Check& check_;
  const Plan& plan_;
  const CommandFor& command_;
  const Listener& listener_;
  Nodes size_;
  Triage triage_;
  Result result_;
  std::vector<Counterexample> unconfirmed_;
  std::optional<Counterexample> undecided_;
  CaseIndex lastUnconfirmed_{};
};

/// Adds a detail that says how to get past it, if it is a refusal and the check knows how.
void addWayPast(const Check& check, Counterexample& found);

}  // namespace propcheck
