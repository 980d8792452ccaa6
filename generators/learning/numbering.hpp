// Giving a term's integers new values together, in the patterns that invariants tend to ask for.
#pragma once

#include "generators/learning/habits.hpp"
#include "generators/sites.hpp"

namespace propcheck::learning {

/// Mostly the term itself. Otherwise its integers take one of several patterns, mostly in one column: one field
/// of one constructor, wherever that occurs.
Term renumbered(Term term, Chooser& chooser);

/// With one column raised, as indices must be when more binders come between.
Term raised(Term term, Int by, Chooser& chooser);

}  // namespace propcheck::learning
