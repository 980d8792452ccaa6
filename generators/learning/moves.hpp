// Ways to make a new term from accepted ones. Each gives null if it finds no place, and may give a term that
// is too large.
#pragma once

#include "generators/learning/mutator.hpp"

namespace propcheck::learning {

/// After one move, chosen by habit.
Term varied(Mutator& mutator, Term term);

/// With the safest term in place of a part. If the answer stays, that part was only padding.
Term pruned(Mutator& mutator, Term term);

/// One or two frames, many times around a small term. That makes deep scopes and long lists in one step.
Term tower(Mutator& mutator);

/// A small term with that edge.
Term withEdge(Mutator& mutator, const Edge& edge);

}  // namespace propcheck::learning
