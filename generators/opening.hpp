// The systematic part of a search.
#pragma once

#include "harness/domain.hpp"

namespace propcheck {

/// Up to 500 values of the principal variable, of up to `size` nodes: the smallest ones, and between them
/// terms that together hold every nest of four constructors, or as many as they can.
std::vector<Kept> openingOf(const Domain& domain, Random random, Nodes size);

}  // namespace propcheck
