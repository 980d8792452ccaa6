// Ways to make a new term from accepted ones.
#pragma once

#include <functional>

#include "generators/learning/habits.hpp"
#include "generators/terms.hpp"

namespace propcheck::learning {

struct Material {
  const TermGenerator& terms;
  SortId start;
  /// Gives an accepted term.
  std::function<Term()> donor;
  Nodes size;
};

/// The term after one move. Null if that found no place in it; it may be larger than the material's size.
Term moved(Term term, const Material& material, Chooser& chooser);

}  // namespace propcheck::learning
