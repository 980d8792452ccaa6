// The one order of "simpler". It is well founded, so shrinking ends.
#pragma once

#include <compare>

#include "src/term/syntax.hpp"

namespace propcheck {

/// Fewer nodes first; then, from left to right, constructors in the order of their declaration;
/// then, from left to right, operands in the order 0, 1, -1, 2, -2, ...
std::strong_ordering compareSimplicity(const Syntax& syntax, SortId sort, Term a, Term b);

}  // namespace propcheck
