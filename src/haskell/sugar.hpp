// Haskell's further notations, in terms of its few basic ones.
#pragma once

#include "src/haskell/syntax.hpp"

namespace propcheck::haskell {

/// Before a name, it means the Prelude's whatever the file defines.
constexpr std::string_view ofPrelude = "Prelude.";

Expr variableAt(Place at, std::string name);
Expr preludeFunction(Place at, std::string_view name);
Expr preludeConstructor(Place at, std::string_view name);
Expr appliedTo(Expr function, std::vector<Expr> arguments);

/// Unlike a list in braces, it moves its items. A copy would take time for each level of nesting.
template <class First, class... Rest>
std::vector<First> vectorOf(First first, Rest... rest) {
  std::vector<First> all;
  all.push_back(std::move(first));
  (all.push_back(std::move(rest)), ...);
  return all;
}

/// `patterns -> body`
Clause clauseOf(std::vector<Expr> patterns, Expr body);
Expr lambdaOf(Place at, std::vector<Clause> clauses);
Expr caseOf(Place at, Expr inspected, std::vector<Clause> clauses);
Expr letIn(Place at, std::vector<Binding> bindings, Expr body);
Expr conditional(Place at, Expr condition, Expr yes, Expr no);
Expr listOf(Place at, std::vector<Expr> items);
/// "()", "(,)", "(,,)", ...
std::string tupleName(std::size_t width);
/// A single item is itself.
Expr tupleOf(Place at, std::vector<Expr> items);
Expr doBlock(Place at, std::vector<Qualifier> statements);
Expr comprehension(Expr item, std::vector<Qualifier> qualifiers);

/// The Prelude's `$`, `&&`, `||`, `maybe` or `fromMaybe` on those arguments, written out so that it
/// evaluates only what it needs. Nothing for any other function.
std::optional<Expr> writtenOut(std::string_view function, const Expr& application);

/// The variables in a pattern, from left to right.
std::vector<const Expr*> variablesOf(const Expr& pattern);

}  // namespace propcheck::haskell
