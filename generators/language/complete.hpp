// Short searches among the typing rules: for a simple term, and for a way to use a variable.
#pragma once

#include "src/language/typing.hpp"

namespace propcheck::language {

/// Rules tried, by which a search is bounded.
using Steps = std::uint64_t;

/// A shallow term of the goal, made of the earliest rules and the simplest operands, with the types bound
/// as it needs them. Null, with nothing bound, if none is found in so many steps.
Term complete(Typing& typing, const Goal& goal, Steps steps);

/// Gives an operand its simplest value, if it can have one.
bool fillSimply(Typing& typing, Use& use, std::size_t operand);

/// A rule and one of its fields: a child or, at the end of a route, a `Var` or an `Index`.
struct Turn {
  const Rule* rule;
  std::size_t field;
};

/// The rules, from the goal down, of a short term that uses the variable, as a call uses a function.
/// Empty if none is found. `salt` chooses among equally short ones. It binds nothing.
std::vector<Turn> routeTo(Typing& typing, const Goal& goal, Scope variable, std::size_t salt);

}  // namespace propcheck::language
