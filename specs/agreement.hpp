// run x = eval x, for two implementations of one language, a case at a time or many in a file.
#pragma once

#include "src/external/implementation.hpp"

namespace propcheck::specs {

struct Agreement {
  Verdict judge(const Case& in, Observer& observer) const;
  /// Whatever it reports as a failure has failed in a file of its own, or with the fewest others that show
  /// it.
  void judgeBatch(std::span<const Case> cases, Observer& observer, const TakeVerdict& take) const;

  std::shared_ptr<const language::Language> language;
  Variable x;
  Implementation eval;
  Implementation run;
  /// If `eval` is a fixed answer.
  std::optional<std::string> expected;
};

}  // namespace propcheck::specs
