// The cases of the laws of memory. About a quarter just miss the premise, so that a relation which
// says yes too easily lets one through and is caught.
#pragma once

#include "generators/terms/domain.hpp"

namespace propcheck {

enum class MemoryCases : std::uint8_t {
  empty,      ///< The one case in which m is the empty memory.
  arbitrary,  ///< m, r and v.
  free,       ///< m, r and v, with m free from r.
  chain,      ///< m ⊑ m' ⊑ m''.
  related,    ///< m ⊑ m', r and v; r is mostly set in m.
};

DomainPointer memoryDomain(MemoryCases cases, bool twoModels);

}  // namespace propcheck
