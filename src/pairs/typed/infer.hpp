// The paper's terms are typed by construction. Ours carry no types, so these are inferred.
#pragma once

#include <optional>

#include "src/pairs/typed/language.hpp"

namespace propcheck::typed {

struct Typing {
  Type expression;
  Type result;                  ///< What the continuation makes of it.
  std::vector<Type> variables;  ///< Of the free variables.
  std::vector<Type> held;       ///< Of the functions in the continuation's FUN frames.
};

/// The most general typing of the case's expression and continuation, with the case's `t`, or else
/// nat, in place of every type variable. Nothing if there is none.
std::optional<Typing> typingOf(const Case& in);
bool wellTyped(const Case& in);

/// The type of a closed expression or of code. Throws Error with the subterm and both types.
Type typeOf(Term term, std::string_view sort);

/// "(nat -> bool) -> nat"
std::string showType(Type type);

}  // namespace propcheck::typed
