// Learning what a reference accepts, knowing only the grammar.
#pragma once

#include "generators/terms/domain.hpp"
#include "src/harness/learner.hpp"

namespace propcheck::learning {

/// It keeps the accepted terms that are the most unusual, and draws further ones by varying them. The domain
/// has one variable, and its terms get up to `size` nodes.
std::unique_ptr<Learner> learnerOf(DomainPointer domain, Nodes size);

}  // namespace propcheck::learning
