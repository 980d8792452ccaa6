// A domain needs only its way of drawing a case; the grammar gives it the rest.
#pragma once

#include "generators/terms/literals.hpp"
#include "src/harness/domain.hpp"

namespace propcheck {

using DomainPointer = std::shared_ptr<const Domain>;

using Systematic = std::function<std::vector<Kept>(const Domain&, Random, Nodes size)>;

struct DomainDefinition {
  Grammar grammar;
  std::vector<Variable> variables;
  /// Takes the most nodes of the expression, and the expression itself if that is given.
  std::function<Case(Dice&, Nodes size, Term given)> draw;
  std::function<bool(const Case&)> admits{};
  bool hasExpression = false;
  Int freeVariables = 0;
  const Variable* environment = nullptr;
  Systematic systematic{};
  bool (*isCounted)(const Constructor&) = nullptr;
};

DomainPointer makeDomain(DomainDefinition definition);

/// The terms of one sort, as the variable `x`. Some have only tiny integers, since those may be indices.
DomainPointer termsOf(const Grammar& grammar, std::string_view sort);

/// The cases of `domain` that `wanted` accepts. One that it refuses is drawn again at a smaller size.
DomainPointer restricted(const DomainPointer& domain, std::function<bool(const Case&)> wanted);

}  // namespace propcheck
