// From a failing case to the smallest one.
#pragma once

#include "harness/check.hpp"

namespace propcheck {

/// What enumeration established, with the other variables as in the counterexample.
struct Certificate {
  /// Whether every value of the principal variable with fewer nodes was tried, and none failed.
  bool global = false;
  std::uint64_t tried = 0;
  Alphabet alphabet{};
};

struct Minimum {
  Sample sample;
  Certificate certificate;
};

/// Deterministic: the result depends on its arguments alone.
/// An interrupt gives the smallest so far.
/// No case that it tries has more than `size` nodes.
Minimum minimise(const Check& check, Sample failing, Nodes size);

}  // namespace propcheck
