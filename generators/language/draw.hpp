// Random programs of a language file.
#pragma once

#include "generators/terms/literals.hpp"
#include "src/language/language.hpp"

namespace propcheck::language {

/// A valid program of close to `size` nodes. Null if the types led nowhere, or to more than `most` nodes.
/// Each `attempt` after the first searches harder.
Term drawProgram(const Language& language, Dice& dice, Nodes size, Nodes most, std::size_t attempt);

}  // namespace propcheck::language
