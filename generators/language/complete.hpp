// A short search among the typing rules for a simple term.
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

}  // namespace propcheck::language
