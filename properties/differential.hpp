// Differential testing: a subject must answer each program as a reference does.
#pragma once

#include "src/harness/check.hpp"
#include "src/harness/implementation.hpp"

namespace propcheck {

/// Each case costs a round trip to another process.
constexpr Effort roundTrips{.shrinks = 20'000, .smallerSamples = 2'000, .enumerated = 30'000};

struct Sides {
  Implementation reference;
  Implementation subject;
  /// A program as a line, if either side is a line server.
  std::function<std::string(Term)> lineOf{};
};

/// Makes a check that has its cases one of `run x = eval x`, which asks about up to `batch` of them at once.
Check differential(Check cases, Sides sides, std::size_t batch = 1);

}  // namespace propcheck
