// The simple types, as terms.
#pragma once

#include <propcheck/term.hpp>

namespace propcheck::simple_types {

using Type = Sorted<"Type">;
inline constexpr Op<Type()> Nat{"Nat"};
inline constexpr Op<Type()> Bool{"Bool"};
inline constexpr Op<Type(Type, Type)> Arrow{"Arrow"};

}  // namespace propcheck::simple_types
