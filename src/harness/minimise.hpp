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

/// Keeps a failure from turning into another as it shrinks.
struct Confinement {
  std::function<bool(const Case&)> allows;
  Symptom symptom{};
};

/// Deterministic: the result depends on its arguments alone.
/// An interrupt gives the smallest so far.
/// No case that it tries has more than `size` nodes.
Minimum minimise(const Check& check, Sample failing, Nodes size, const Confinement& confinement = {});

/// Only follows the shrinker's passes. `tried` gains the number of cases that this took. Throws Interrupted.
Sample reduce(const Check& check, Sample failing, const Confinement& confinement, std::uint64_t& tried);

}  // namespace propcheck
