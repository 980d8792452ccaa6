// Ways to make a new term from accepted ones. Each gives null if it finds no place, and may give a term that
// is too large.
#pragma once

#include "generators/learning/workshop.hpp"

namespace propcheck::learning {

/// After one move, chosen by habit.
Term varied(Workshop& workshop, Term term);

/// With the plainest term in place of a part. If the answer stays, that part was only padding.
Term pruned(Workshop& workshop, Term term);

/// One or two frames, many times around a small term. That makes deep scopes and long lists in one step.
Term tower(Workshop& workshop);

/// A small term with that edge.
Term withEdge(Workshop& workshop, const Edge& edge);

}  // namespace propcheck::learning
