// Statements about a machine and its order on configurations.
#pragma once

#include "specs/sides.hpp"

namespace propcheck::specs {

/// Property 8.
Verdict execMonotonic(const LaidOutPair& pair, const Case& in, Observer& observer);
/// Property 9.
Verdict failMonotonic(const LaidOutPair& pair, const Case& in, Observer& observer);
/// ⊑ is reflexive and transitive, allows larger memories, and refuses any other change.
Verdict preorder(const LaidOutPair& pair, const Case& in, Observer& observer);

}  // namespace propcheck::specs
