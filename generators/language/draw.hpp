// Random programs of a language file.
#pragma once

#include "generators/language/guide.hpp"
#include "generators/terms/literals.hpp"

namespace propcheck::language {

/// A valid program whose cost is close to `size`; null if the types led nowhere. Past a cost of `most` it
/// only finishes what it has begun. Each `attempt` after the first searches harder.
Term drawProgram(const Guide& guide, Dice& dice, Nodes size, Nodes most, std::size_t attempt);

}  // namespace propcheck::language
