// Giving a term's integers new values together, in the patterns that invariants tend to ask for.
#pragma once

#include "generators/learning/mutator.hpp"

namespace propcheck::learning {

struct Redrawn {
  Term term;
  /// Those that have changed.
  std::vector<const Field*> fields;
};

/// Mostly the term itself, unless a pattern has become a habit.
Term atTimesRenumbered(Mutator& mutator, Term term);

/// With integers as a blind case has them, in every field or in some. Changes to one at a time would never
/// bring many large ones together.
Redrawn withBlindIntegers(Random& random, const Knowledge& knowledge, Term term);

/// For a term that repeats itself, so that its integers differ.
Term renumbered(Mutator& mutator, Term term);

}  // namespace propcheck::learning
