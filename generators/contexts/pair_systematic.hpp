// The systematic part for the expressions of a pair.
#pragma once

#include <propcheck/pair.hpp>

#include "generators/expressions/kinded.hpp"
#include "generators/terms/domain.hpp"

namespace propcheck {

/// If the pair has the language of a built-in one, that one's semantics puts each nest where it makes a
/// difference. A pair's own semantics never runs here, since it may crash. `kinded` may be null.
Systematic systematicFor(const Pair& pair, const std::shared_ptr<const KindedGenerator>& kinded);

}  // namespace propcheck
