// Memories as terms, and memories that are related to them or nearly so.
#pragma once

#include <functional>

#include "generators/terms/literals.hpp"

namespace propcheck {

using DrawValue = std::function<Term()>;

/// How many registers there are up to the last one that is set.
Int extent(Term m);
/// Mostly 0, and now and then enough to pass any small fixed number of registers.
Int drawGap(Random& random);

/// A memory above m, strictly so most of the time, with its registers set in another order.
Term largerMemory(Random& random, Term m, const DrawValue& value);
/// The memory with one register emptied.
Term smallerMemory(Random& random, Term m);
/// A larger memory but for one register of m, which is emptied or has a new value.
Term nearlyLargerMemory(Random& random, Term m, const DrawValue& value);

}  // namespace propcheck
