// Telling a new fault from a known one met again.
#pragma once

#include "src/harness/signature.hpp"

namespace propcheck {

class Triage {
 public:
  Triage(const Check& check, Nodes size) : check_(check), size_(size) {}

  /// Takes note of a counterexample that is reported.
  void remember(const Counterexample& found) { known_.emplace_back(check_, found); }
  /// A failure that has all that a known one needs is most likely that one. Such failures get only about as
  /// many trials as the search has had cases.
  bool isWorthExamining(const Failure& failure, std::uint64_t casesSoFar) const;
  /// The failure at its smallest under `trials`, unless it turns out to be a known one.
  std::optional<Minimum> minimumIfNew(const Check& trials, const Counterexample& found, const Watch& watch);

 private:
  enum class Size : std::uint8_t { asFound, shrunk };
  enum class Related : std::uint8_t { refused, allowed };

  bool isKnown(const Case& in, Size size, Symptom symptom, const std::vector<Detail>& details = {}) const;
  /// Lets a case have all that a known fault needs only if it gains no feature or, with `Related::allowed`,
  /// if `from` had some of that.
  Confinement awayFromKnown(const Sample& from, Symptom symptom, Related related = Related::refused) const;

  const Check& check_;
  Nodes size_;
  std::vector<Signature> known_;
  std::uint64_t triedInVain_ = 0;
};

}  // namespace propcheck
