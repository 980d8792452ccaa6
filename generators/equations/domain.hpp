// The cases of a statement in a file of equations. They come from its types, and from its own evaluation.
#pragma once

#include <propcheck/pair.hpp>

#include "generators/terms/domain.hpp"
#include "src/evaluator/sorts.hpp"

namespace propcheck::equations {

struct Subject {
  const core::Program& program;
  const core::Statement& statement;
  const evaluator::Sorts& sorts;
  /// The right side's, for a case of so many nodes.
  std::function<Fuel(Nodes)> fuel;
  /// For each equation, whether it applies in the case. Null if the case is vacuous.
  std::function<const bool*(const Case&)> applied;
};

/// What the subject refers to must outlive the domain, unless its functions keep that alive.
DomainPointer domainOf(Subject subject);

}  // namespace propcheck::equations
