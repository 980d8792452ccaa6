// Giving a term's integers new values together, in the patterns that invariants tend to ask for.
#pragma once

#include "generators/learning/mutator.hpp"

namespace propcheck::learning {

/// Mostly the term itself, unless a pattern has become a habit.
Term atTimesRenumbered(Mutator& mutator, Term term);

/// For a term that repeats itself, so that its integers differ.
Term renumbered(Mutator& mutator, Term term);

}  // namespace propcheck::learning
