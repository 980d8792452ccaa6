// Giving a term's integers new values together, in the patterns that invariants tend to ask for.
#pragma once

#include "generators/learning/workshop.hpp"

namespace propcheck::learning {

/// Mostly the term itself, unless a pattern has become a habit.
Term atTimesRenumbered(Workshop& workshop, Term term);

/// For a term that repeats itself, so that its integers differ.
Term renumbered(Workshop& workshop, Term term);

}  // namespace propcheck::learning
