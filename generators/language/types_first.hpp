// Random programs whose types are chosen before their terms. That is several times as fast as `drawProgram`,
// but keeps to small types.
#pragma once

#include "generators/language/instances.hpp"
#include "generators/terms/literals.hpp"

namespace propcheck::language {

/// A valid program whose cost is close to `size`.
Term drawTypesFirst(const Guide& guide, const Instances& table, Dice& dice, Nodes size);

}  // namespace propcheck::language
