// From a failing case to the smallest one with the same symptom.
#pragma once

#include "src/harness/trials.hpp"

namespace propcheck {

/// What enumeration established, with the other variables as in the counterexample.
struct Certificate {
  /// Whether every value of the principal variable with fewer nodes was tried, and none failed.
  bool global = false;
  std::uint64_t tried = 0;
  Alphabet alphabet{};
  bool leftOutTexts = false;
  /// Whether it was the budget that left values with fewer nodes untried.
  bool outOfBudget = false;
  /// A case with fewer nodes that fails in another way.
  std::optional<OtherFailure> other{};
  std::optional<Stopped> stopped{};
};

struct Minimum {
  Sample sample;
  Certificate certificate{};
  /// As the trial gave them; empty if nothing simpler was found.
  std::vector<Detail> details{};
  /// As `Trials` gives these.
  std::uint64_t cost = 0;
  RuleSet accepted{};
};

/// What a failure must stay while it shrinks.
struct Confinement {
  Symptom symptom{};
  std::function<bool(const Case&)> allows{};
};

/// Deterministic, unless it is stopped: then it gives the smallest so far.
/// No case that it tries has more than `size` nodes.
Minimum minimise(const Check& check, Sample failing, Nodes size, const Confinement& confinement = {},
                 const Watch& watch = {});

/// Only follows the shrinker's passes.
Minimum reduce(const Check& check, Sample failing, const Confinement& confinement, const Watch& watch);

}  // namespace propcheck
