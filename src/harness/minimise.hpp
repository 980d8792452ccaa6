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

/// Deterministic: the result depends on the check and the failing case alone.
/// An interrupt gives the smallest so far.
Minimum minimise(const Check& check, Sample failing);

}  // namespace propcheck
