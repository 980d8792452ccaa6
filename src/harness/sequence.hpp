// Shrinking a failure that needs earlier cases in the same process.
#pragma once

#include "src/harness/confirm.hpp"
#include "src/harness/trials.hpp"

namespace propcheck {

struct FailingSequence {
  /// Only the last one fails.
  Sequence cases;
  Verdict verdict;
  std::optional<Stopped> stopped{};
};

/// Leaves cases out, and then shrinks the others. Each trial has fresh processes.
FailingSequence shorten(const Check& check, FailingSequence failing, const Watch& watch);

}  // namespace propcheck
