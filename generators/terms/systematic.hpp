// The systematic part of a search.
#pragma once

#include <optional>

#include "src/harness/digest.hpp"
#include "src/harness/domain.hpp"

namespace propcheck {

/// Stands for what a term evaluates to; absent if that is undefined.
using Meaning = std::function<std::optional<Digest>(Term)>;

struct CoveringPlan {
  SortId start{};
  Nodes size = 0;
  Int freeVariables = 0;
  /// If it is set, a nest counts only where it makes a difference to this. Each sort must have a literal.
  Meaning meaning{};
};

/// Terms that together hold every nest of four constructors, or as many as they can.
std::vector<Kept> coveringOf(const Syntax& syntax, const CoveringPlan& plan, Random random);

/// The smallest values of the principal variable, in turn with those of the covering.
std::vector<Kept> systematicOf(const Domain& domain, Nodes size, const std::vector<Kept>& covering);

}  // namespace propcheck
