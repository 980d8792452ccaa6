// The types that need no declaration.
#pragma once

#include <optional>
#include <propcheck/term.hpp>

namespace propcheck::haskell {

/// Declares those that have constructors.
constexpr std::string_view standardTypes = R"(module Prelude where
data Maybe a = Nothing | Just a
data Either a b = Left a | Right b
data Ordering = LT | EQ | GT
data NonEmpty a = a :| [a]
infixr 5 :|
type FilePath = String
type String = [Char]
)";

/// The field for a type such as Int or Text, whose values are operands.
std::optional<Field> operandOfType(std::string_view name);

}  // namespace propcheck::haskell
